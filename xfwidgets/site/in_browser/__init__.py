"""Python that runs only inside a page, under Pyodide."""
