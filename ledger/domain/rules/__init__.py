"""Date and limit rules. A breach can really happen, so an entry with `override` may record one."""
