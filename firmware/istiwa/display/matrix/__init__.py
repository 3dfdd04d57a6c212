"""Single-colour LED matrices: view → pages → a layout's cells → pixels."""
