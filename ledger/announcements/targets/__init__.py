"""The company's targets (公司层面业绩考核). A wording is understood whole, or not at all."""
