# Builds a PowerShell for another system from NuGet's packages, and runs tests in it.
Import-Module "$PSScriptRoot/../BuildSupport.psm1"

$HostProject = Get-RepositoryPath 'tools/ImageFilters.PlatformHost'

# Under Wine, xUnit's runner hangs after any failed test, and now and then a process hangs or dies without one. Only the latter gets another try.
$Watchdog = 'timeout', '--foreground', '14m'
$TimedOut = 124

function Install-DebianPackage([string[]] $Name) {
    $missing = @($Name | Where-Object { "$(dpkg-query -W -f '${Status}' $_ 2>$null)" -notlike '*ok installed' })
    if (-not $missing) { return }
    if (-not [Environment]::IsPrivilegedProcess) { throw "This needs more packages: sudo apt-get install $missing" }
    $apt = 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', '-o', 'DPkg::Lock::Timeout=600'
    Invoke-Native ($apt + 'update')
    $null = Invoke-Native ($apt + 'install', '-y', '--no-install-recommends' + $missing)
}

# The folder of a PowerShell for a runtime id. It is made once for each version of PowerShell, the host and this file.
function Get-ForeignPowerShell([string] $Runtime) {
    $folder = Get-RepositoryPath "artifacts/platforms/$Runtime"
    $stamp = "$($PSVersionTable.PSVersion) $((@(Get-ChildItem -LiteralPath $HostProject -File) + (Get-Item -LiteralPath $PSCommandPath) | Get-FileHash).Hash)"
    if ((Get-Content -LiteralPath "$folder/stamp" -ErrorAction Ignore) -eq $stamp) { return $folder }

    $flavour, $systems = $Runtime -like 'win-*' ? ('win', @('win')) : ('unix', @('unix', 'linux'))
    $source = Join-Path $PSHOME "../$flavour"
    if (-not (Test-Path -LiteralPath "$source/runtimes")) {
        throw "This needs the PowerShell that holds every system's files: dotnet dnx -y PowerShell@$($PSVersionTable.PSVersion) -- ./build.ps1 TestPlatforms"
    }

    if (Test-Path -LiteralPath $folder) { Remove-Item -LiteralPath $folder -Recurse -Force }
    $null = Invoke-Native 'dotnet', 'publish', $HostProject, '-r', $Runtime, '--self-contained', '-o', $folder, '-v:quiet', '-p:EnableWindowsTargeting=true'
    Get-ChildItem -LiteralPath $source | Where-Object Name -notmatch '^(pwsh(\.|$)|runtimes$)' | Copy-Item -Destination $folder -Recurse -Force
    foreach ($system in $systems + $Runtime) {
        Get-ChildItem -LiteralPath "$source/runtimes/$system" -Recurse -File | Copy-Item -Destination $folder -Force
    }

    # Without its list of assemblies, the runtime takes every one in the folder.
    Remove-Item -LiteralPath "$folder/pwsh.deps.json"
    Set-Content -LiteralPath "$folder/stamp" $stamp
    $folder
}

function Get-PackageRoot { dotnet msbuild (Get-RepositoryPath tests/ImageFilters.Tests) -getProperty:NuGetPackageRoot }

# Runs the xUnit tests whose full names match any of the patterns, and gives their counts. It is a failure if there are none.
function Invoke-ForeignXUnit([string[]] $Shell, [string[]] $Pattern) {
    $results = [IO.Path]::GetTempFileName()
    $runner = Join-Path (Get-PackageRoot) 'xunit.runner.console/2.9.3/tools/net6.0/xunit.console.dll'
    $tests = Get-RepositoryPath 'artifacts/bin/ImageFilters.Tests/release/ImageFilters.Tests.dll'
    $program, $arguments = $Watchdog + $Shell + '-Program', $runner, $tests, '-nologo', '-nocolor', '-parallel', 'none', '-xml', $results + $Pattern.ForEach({ '-method', $_ })
    foreach ($attempt in 1..3) {
        & $program @arguments 2>&1 | Tee-Object -Variable printed | Out-Host
        if ($LASTEXITCODE -ne $TimedOut -or "$printed".Contains('[FAIL]')) { break }
        Write-Warning "xUnit's runner hung in attempt $attempt of 3."
    }
    $run = ([xml](Get-Content -Raw -LiteralPath $results)).assemblies.assembly
    Remove-Item -LiteralPath $results
    if (-not [int]$run.total) { return [pscustomobject]@{ Passed = 0; Failed = 1; Skipped = 0 } }
    [pscustomobject]@{ Passed = [int]$run.passed; Failed = [int]$run.failed + [int]$run.errors[0]; Skipped = [int]$run.skipped }
}

# Runs the Pester files of these names, a few to a process, and gives each process's counts.
function Invoke-ForeignPester([string[]] $Shell, [string[]] $Name) {
    $names = [string[]]($Name | ForEach-Object { (Get-Item (Get-RepositoryPath "tests/Pester/$_.Tests.ps1")).Name -replace '\.Tests\.ps1$' })
    foreach ($few in [Linq.Enumerable]::Chunk($names, 7)) { Invoke-PesterProcess $Shell $few }
}

function Invoke-PesterProcess([string[]] $Shell, [string[]] $Name) {
    $results, $script = [IO.Path]::GetTempFileName(), (Get-RepositoryPath 'tools/Invoke-PesterTests.ps1')
    $program, $arguments = $Watchdog + $Shell + '-File', $script, "-Packages:$(Get-PackageRoot)", "-Name:$($Name -join ',')", "-CountsPath:$results"
    foreach ($attempt in 1..3) {
        & $program @arguments | Tee-Object -Variable printed | Out-Host
        if (-not $LASTEXITCODE) { break }
        $message = "Pester's process hung or died in attempt $attempt of 3, with exit code $LASTEXITCODE."
        if ($attempt -eq 3 -or "$printed".Contains('[-]')) { throw $message }
        Write-Warning $message
    }
    Get-Content -LiteralPath $results | ConvertFrom-Json
    Remove-Item -LiteralPath $results
}

Export-ModuleMember Install-DebianPackage, Get-ForeignPowerShell, Invoke-ForeignXUnit, Invoke-ForeignPester
