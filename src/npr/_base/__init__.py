"""What every layer needs: errors, checks, kinds of option, colours and images."""
