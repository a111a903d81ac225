# Runs tests as Windows and as Arm64, from Debian on x64. The platforms are the scripts in platforms/.
param([string] $Only = '*')

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
Import-Module "$PSScriptRoot/BuildSupport.psm1", "$PSScriptRoot/platforms/Platforms.psm1"
$platforms = @('Wine', 'Arm64' | Where-Object { $_ -like $Only })
if (-not $platforms) { throw "-Only takes Wine or Arm64, not '$Only'." }
if (-not (Get-Command dpkg-query -ErrorAction Ignore) -or [Runtime.InteropServices.RuntimeInformation]::OSArchitecture -ne 'X64') {
    throw 'This needs Debian or one of its kin, on x64. Elsewhere, ./build.ps1 Test runs the tests on the system itself.'
}

Invoke-Build 'tests/ImageFilters.Tests'
$counts = foreach ($platform in $platforms) {
    Write-Host "Testing under $platform"
    & "$PSScriptRoot/platforms/$platform.ps1"
}
$passed, $failed, $skipped = ($counts | Measure-Object Passed, Failed, Skipped -Sum).Sum
"$skipped tests were skipped, since they need another system or a program that it lacks."
"$passed passed, $failed failed"
exit ($failed ? 1 : 0)
