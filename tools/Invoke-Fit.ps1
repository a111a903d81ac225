# Fits the tables that Core embeds. The same pictures give the same tables.
param([string] $Only = '*')

$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/BuildSupport.psm1"
$folders = (Get-CorpusPath 'kodak'), (Get-RepositoryPath 'tests/pictures/samples'), (Get-RepositoryPath 'src/ImageFilters.Core/Tables')
Invoke-Build 'tools/ImageFilters.Fitting'
foreach ($table in 'sslgd', 'learned' -like $Only) {
    Invoke-Native ('dotnet', (Get-RepositoryPath 'artifacts/bin/ImageFilters.Fitting/release/ImageFilters.Fitting.dll'), $table + $folders)
}
