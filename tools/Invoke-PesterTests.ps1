# Runs the Pester files on the built module. Pester and an old ImageSharp come from the test project's NuGet downloads.
param(
    [Parameter(Mandatory)] [string] $Packages,
    [string] $Name = '*',
    [string] $CountsPath
)

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
$env:IMAGEFILTERS_PACKAGES = $Packages
Import-Module (Join-Path $Packages 'pester/5.9.1/tools/Pester.psd1')

$ErrorActionPreference = 'Continue'
$run = Invoke-Pester -Configuration @{
    Run          = @{ Path = [string[]]$Name.Split(',').ForEach({ "$PSScriptRoot/../tests/Pester/$_.Tests.ps1" }); PassThru = $true }
    TestRegistry = @{ Enabled = $false }
}
if ($CountsPath) {
    @{ Passed = $run.PassedCount; Failed = $run.FailedCount + $run.FailedContainersCount + $run.FailedBlocksCount; Skipped = $run.SkippedCount } |
        ConvertTo-Json | Set-Content -LiteralPath $CountsPath
}
exit 0
