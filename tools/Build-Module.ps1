# Compiles the module into module/bin and each companion into its own bin, and makes the help.
param([switch] $CheckDocs)

$ErrorActionPreference = 'Stop'
$bin = Get-RepositoryPath 'module/bin'
Move-LoadedLibrary (@($bin) + (Get-CompanionName).ForEach({ Get-RepositoryPath "$_/bin" })) (Get-RepositoryPath 'artifacts/loaded')
foreach ($project in @('ImageFilters.Cmdlets') + (Get-CompanionName)) { Invoke-Build "src/$project" }

if (Test-Path -LiteralPath $bin) { Remove-Item -LiteralPath $bin -Recurse -Force }
$codecs = New-Item -ItemType Directory "$bin/codecs"

# Everything in codecs/ loads in the private context, so Core must stay out of it.
Get-ChildItem -LiteralPath (Get-RepositoryPath 'artifacts/bin/ImageFilters.Cmdlets/release') -Filter 'ImageFilters.*.dll' |
    Where-Object BaseName -ne 'ImageFilters.Codecs' | Copy-Item -Destination $bin
Get-ChildItem -LiteralPath (Get-RepositoryPath 'artifacts/bin/ImageFilters.Codecs/release') -Filter '*.dll' |
    Where-Object BaseName -ne 'ImageFilters.Core' | Copy-Item -Destination $codecs

Invoke-Tool 'Build-Help.ps1' @{ CheckDocs = $CheckDocs }
