"""The door for a user's data: `prepare` checks it once, and the tests behind it take the `Panel` that it returns."""
