# Lints, then runs xUnit under each processor setting, then Pester on the built module.
$ErrorActionPreference = 'Stop'
$results = Get-RepositoryPath 'artifacts/test-results'
if (Test-Path -LiteralPath $results) { Remove-Item -LiteralPath $results -Recurse }
$null = New-Item -ItemType Directory $results

Write-Host 'Building and linting'
Invoke-Build 'Filters.sln'
Invoke-Native 'dotnet', 'format', (Get-RepositoryPath 'Filters.sln'), '--verify-no-changes', '--no-restore'
$scripts = @(Get-ChildItem -LiteralPath (Get-RepositoryPath) -File) + (Get-ChildItem -LiteralPath (Get-RepositoryPath) -Directory | Where-Object Name -ne 'artifacts' | Get-ChildItem -Recurse -File)
foreach ($script in $scripts | Where-Object Extension -in '.ps1', '.psm1', '.psd1') {
    $faults = $null
    $null = [Management.Automation.Language.Parser]::ParseFile($script.FullName, [ref]$null, [ref]$faults)
    if ($faults) { throw "$($script.FullName) does not parse: $($faults[0])" }
}

$project = Get-RepositoryPath 'tests/ImageFilters.Tests'
$runs = [ordered]@{
    'all tests'           = @()
    'kernels, no AVX-512' = '-e', 'DOTNET_EnableAVX512=0'
    'kernels, no AVX2'    = '-e', 'DOTNET_EnableAVX2=0'
    'kernels, one thread' = '-e', 'DOTNET_PROCESSOR_COUNT=1'
}
$failedRuns = 0
foreach ($name in $runs.Keys) {
    Write-Host "xUnit: $name"
    $setting = $runs[$name] ? $runs[$name] + '--filter', 'FullyQualifiedName~Tests.Kernels.' : @()
    dotnet test $project -c Release --no-build --nologo --results-directory $results --logger 'trx' @setting
    if ($LASTEXITCODE) { $failedRuns++ }
}

Write-Host 'Pester'
$packages = dotnet msbuild $project -getProperty:NuGetPackageRoot
Invoke-Tool 'Invoke-PesterTests.ps1' @{ Packages = $packages; CountsPath = "$results/pester.json" }

$counts = @(Get-Content -LiteralPath "$results/pester.json" | ConvertFrom-Json) + @(Get-ChildItem -LiteralPath $results -Filter '*.trx' | ForEach-Object {
        $run = ([xml](Get-Content -Raw -LiteralPath $_)).TestRun.ResultSummary.Counters
        [pscustomobject]@{ Passed = [int]$run.passed; Failed = [int]$run.failed; Skipped = $run.total - $run.executed }
    })
$passed, $failed, $skipped = ($counts | Measure-Object Passed, Failed, Skipped -Sum).Sum
"$passed passed, $failed failed, $skipped skipped"
if ($failed -or $failedRuns) { throw 'Tests failed.' }
