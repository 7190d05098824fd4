"""One function a topic. Each fills a `Problem` with numbers that it draws, and works them."""
