"""A function for each rule. It takes the layout, the rule's wildcards after the scale, and the rule's outputs.

Whatever it prints goes to its log, and a sentence that it returns goes to the console.
"""
