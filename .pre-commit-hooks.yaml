- id: taipan
  name: taipan
  description: Check Python types with Taipan
  entry: taipan check
  language: node
  types_or: [python, pyi]
  # A change to one file can break another, and a file that is named is checked even if the settings exclude it.
  pass_filenames: false
