# Makes ImageFilters.<version>.nupkg from the built module, and prints its path.
param([string] $Destination)

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
Import-Module "$PSScriptRoot/BuildSupport.psm1"
$Destination = (New-Item -ItemType Directory -Force ($Destination ? $Destination : (Get-RepositoryPath 'artifacts/package'))).FullName
$version = (Import-PowerShellDataFile -LiteralPath (Get-RepositoryPath 'ImageFilters.psd1')).ModuleVersion
$package = Join-Path $Destination "ImageFilters.$version.nupkg"

$temporary = [IO.Directory]::CreateTempSubdirectory('imagefilters-')
try {
    foreach ($part in 'ImageFilters.psd1', 'LICENSE', 'THIRD-PARTY-NOTICES.txt', 'en-US', 'examples', 'module/bin', 'module/ImageFilters.Format.ps1xml') {
        $folder = New-Item -ItemType Directory -Force (Split-Path "$temporary/ImageFilters/$part")
        Copy-Item -LiteralPath (Get-RepositoryPath $part) -Destination $folder -Recurse
    }

    Compress-PSResource -Path "$temporary/ImageFilters" -DestinationPath $temporary -SkipModuleManifestValidate
    [IO.File]::Move((Join-Path $temporary (Split-Path $package -Leaf)), $package, $true)
}
finally {
    $temporary.Delete($true)
}
$package
