// Only the launcher is used, to start PowerShell's own assembly in place of this one.
return 1;
