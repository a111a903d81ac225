#Requires -Version 7.6
<#
.SYNOPSIS
Builds ImageFilters and runs one task.

.PARAMETER Task
Build          compiles the module and its companions, and makes the help.
Test           lints, and runs the xUnit and Pester tests.
TestPlatforms  runs tests as Windows, under Wine, and as Arm64, under qemu.
Demo           mends sample pictures and pages, or repairs the photographs in -Path, and makes a report.
Package        makes their .nupkg files, in artifacts/package or in -Destination.
Install        installs all three for the current user.
Bench          times the module beside its peers. It needs the corpus.
Quality        prints the quality tables of the docs. It needs the corpus.
Fit            trains the networks and fits SSLGD's tables. It needs the corpus and PyTorch.

.PARAMETER Only
For Bench, Quality and Fit: a wildcard that picks sections by name. For TestPlatforms: Wine or Arm64.
#>
[CmdletBinding()]
param(
    [ValidateSet('Build', 'Test', 'TestPlatforms', 'Demo', 'Package', 'Install', 'Bench', 'Quality', 'Fit')]
    [string] $Task = 'Build',
    [string] $Path,
    [string] $Destination,
    [string] $Only = '*'
)

$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/tools/BuildSupport.psm1" -Force

& "$PSScriptRoot/tools/Build-Module.ps1" -CheckDocs:($Task -eq 'Test')

# What loads the module runs in a process of its own, since a loaded binary cannot be replaced by the next build.
switch ($Task) {
    'Test' { & "$PSScriptRoot/tools/Invoke-Tests.ps1" }
    'TestPlatforms' {
        & "$PSScriptRoot/tools/Invoke-PlatformTests.ps1" -Only $Only
        exit $LASTEXITCODE
    }
    'Demo' { Invoke-Tool 'Invoke-Demo.ps1' @{ Path = $Path; Destination = $Destination } }
    'Package' { Invoke-Tool 'Build-Package.ps1' @{ Destination = $Destination } }
    'Install' { Invoke-Tool 'Install-Package.ps1' }
    'Quality' { Invoke-Tool 'Invoke-Quality.ps1' @{ Only = $Only } }
    'Fit' { Invoke-Tool 'Invoke-Fit.ps1' @{ Only = $Only } }
    'Bench' { Invoke-Tool 'Invoke-Bench.ps1' @{ Only = $Only } }
}
