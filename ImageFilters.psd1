@{
    RootModule           = 'module/bin/ImageFilters.Cmdlets.dll'
    ModuleVersion        = '1.3.0'
    GUID                 = '27dbf455-a035-46de-bed1-7829aac437c8'
    Author               = 'The ImageFilters developers'
    Copyright            = '(c) 2026 The ImageFilters developers. MIT licence.'
    Description          = 'Denoises, sharpens, brightens and enlarges photographs, and cleans scanned pages and PDFs, in the PowerShell pipeline.'
    PowerShellVersion    = '7.6'
    CompatiblePSEditions = @('Core')
    RequiredAssemblies   = @('module/bin/ImageFilters.Core.dll')
    FormatsToProcess     = @('module/ImageFilters.Format.ps1xml')
    CmdletsToExport      = @(
        'Add-ImageNoise'
        'ConvertTo-EdgeMap'
        'Edit-Image'
        'Export-Image'
        'Export-ImageReport'
        'Get-ImageInfo'
        'Get-ImageText'
        'Import-Image'
        'Invoke-BM3DFilter'
        'Invoke-ClassicFilter'
        'Invoke-GMS3Filter'
        'Invoke-GlasSharpen'
        'Invoke-SSLGDFilter'
        'Measure-ImageDamage'
        'Measure-ImageQuality'
        'Measure-NoiseSigma'
        'Optimize-ImageTone'
        'Optimize-Scan'
        'Repair-Image'
        'Resize-BestNeighbor'
        'Set-ImageSize'
        'Split-Scan'
    )
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
    PrivateData          = @{
        PSData = @{
            Tags = @('Image', 'Photo', 'Denoise', 'Sharpen', 'Upscale', 'PSEdition_Core', 'Windows', 'Linux', 'MacOS')
        }
    }
}
