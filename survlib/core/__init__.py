"""What every other part uses: errors, argument checks, `Estimate`, `Table` and labels."""
