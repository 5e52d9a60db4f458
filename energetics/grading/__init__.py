"""From a download of submissions to marks: intake, gradebook, outputs."""
