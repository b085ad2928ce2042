"""``check --proved``: Python proposes a verdict, which stands only if the checker agrees."""
