"""The CSS and JavaScript that run in the page."""
