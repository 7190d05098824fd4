"""Problems for students, with their worked answers."""
