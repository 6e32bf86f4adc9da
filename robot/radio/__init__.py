"""Facts of amateur radio that hold in every contest: calls, bands, locators and places."""
