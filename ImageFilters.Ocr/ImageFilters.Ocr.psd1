# It has no commands, and importing it loads nothing: ImageFilters finds bin/ when it first needs it.
@{
    ModuleVersion        = '1.3.0'
    GUID                 = 'cd4e4e4e-2f45-46bf-b650-267232b64f99'
    Author               = 'The ImageFilters developers'
    Copyright            = '(c) 2026 The ImageFilters developers. MIT licence; see THIRD-PARTY-NOTICES.txt for its libraries and models.'
    Description          = 'Lets ImageFilters read the text in pictures (OCR), and make scanned PDFs searchable.'
    PowerShellVersion    = '7.6'
    CompatiblePSEditions = @('Core')
    CmdletsToExport      = @()
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
    PrivateData          = @{
        PSData = @{
            Tags = @('Image', 'OCR', 'PDF', 'Scan', 'PSEdition_Core', 'Windows', 'Linux', 'MacOS')
        }
    }
}
