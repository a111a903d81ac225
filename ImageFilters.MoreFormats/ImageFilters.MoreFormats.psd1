# It has no commands, and importing it loads nothing: ImageFilters finds bin/ when it first needs it.
@{
    ModuleVersion        = '1.3.0'
    GUID                 = '94d3050e-a4e6-4c34-bbd2-f529c65766e6'
    Author               = 'The ImageFilters developers'
    Copyright            = '(c) 2026 The ImageFilters developers. MIT licence; see THIRD-PARTY-NOTICES.txt for its libraries.'
    Description          = 'Lets ImageFilters read HEIC, AVIF and JPEG XL, write AVIF and JPEG XL, and convert CMYK through its profile.'
    PowerShellVersion    = '7.6'
    CompatiblePSEditions = @('Core')
    CmdletsToExport      = @()
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
    PrivateData          = @{
        PSData = @{
            Tags = @('Image', 'Photo', 'HEIC', 'AVIF', 'JPEGXL', 'PSEdition_Core', 'Windows', 'Linux', 'MacOS')
        }
    }
}
