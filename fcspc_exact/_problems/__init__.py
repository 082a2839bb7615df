"""What can be asked, the space of words that it is asked in, and the codes and evidence that answer it."""
