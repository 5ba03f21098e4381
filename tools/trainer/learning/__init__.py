"""How any network is built, trained and exported."""
