"""One script per rule. Each takes the resolved config, the scale, and then the rule's own arguments."""
