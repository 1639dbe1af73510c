"""One reader for each kind of source. `projects.loading.READERS` lists them."""
