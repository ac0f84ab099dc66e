"""What users state: the models of the entries that more than one part of the engine reads."""
