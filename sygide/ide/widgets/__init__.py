"""Plain widgets that the features share. None of them reads text as markup."""
