"""Small pieces that pages and dialogs are built from."""
