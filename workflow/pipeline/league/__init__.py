"""The league, in which the field's methods race on the same panels."""
