"""The benchmark of the classes with other acceptance than Büchi's."""
