# Makes the .nupkg files of the built module and its companions, and prints their paths.
# -Runtime is a wildcard that picks the systems whose native code the companions get.
param([string] $Destination, [string] $Runtime = '*')

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
Import-Module "$PSScriptRoot/BuildSupport.psm1"
$Destination = (New-Item -ItemType Directory -Force ($Destination ? $Destination : (Get-RepositoryPath 'artifacts/package'))).FullName

function New-Package([string] $Name, [string] $Folder, [string[]] $Parts) {
    $version = (Import-PowerShellDataFile -LiteralPath (Join-Path $Folder "$Name.psd1")).ModuleVersion
    $package = Join-Path $Destination "$Name.$version.nupkg"
    $temporary = [IO.Directory]::CreateTempSubdirectory('imagefilters-')
    try {
        foreach ($part in $Parts + "$Name.psd1", 'THIRD-PARTY-NOTICES.txt') {
            $parent = New-Item -ItemType Directory -Force (Split-Path "$temporary/$Name/$part")
            Copy-Item -LiteralPath (Join-Path $Folder $part) -Destination $parent -Recurse
        }
        Copy-Item -LiteralPath (Get-RepositoryPath 'LICENSE') -Destination "$temporary/$Name"

        Compress-PSResource -Path "$temporary/$Name" -DestinationPath $temporary -SkipModuleManifestValidate
        [IO.File]::Move((Join-Path $temporary (Split-Path $package -Leaf)), $package, $true)
    }
    finally {
        $temporary.Delete($true)
    }
    $package
}

New-Package ImageFilters (Get-RepositoryPath) 'en-US', 'examples', 'module/bin', 'module/ImageFilters.Format.ps1xml'

foreach ($name in Get-CompanionName) {
    $folder = Get-RepositoryPath $name
    $binaries = @(Get-ChildItem -LiteralPath "$folder/bin" | Where-Object Name -ne 'runtimes')
    $binaries += Get-ChildItem -LiteralPath "$folder/bin/runtimes" | Where-Object Name -like $Runtime
    New-Package $name $folder $binaries.ForEach({ [IO.Path]::GetRelativePath($folder, $_.FullName) })
}
