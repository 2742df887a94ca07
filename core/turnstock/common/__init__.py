"""What every layer uses: errors, language, declared fields, reports, compilation."""
