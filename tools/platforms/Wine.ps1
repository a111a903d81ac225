# Windows' .NET and PowerShell under Wine, whose drives ignore case: the Pester tests, and the tests of runs.
param([string[]] $Name = '*')

Install-DebianPackage wine, wine64
$folder = Get-ForeignPowerShell win-x64
$prefix = Get-RepositoryPath 'artifacts/platforms/wine'

# The overrides keep Wine from offering to download Mono and Gecko, and from adding entries to the desktop's menus.
# Its desktop would inherit the pipe of the first child that needs one, and never close it.
$wine = 'env', '-u', 'PSModulePath', '-u', 'DOTNET_ROOT', '-u', 'DISPLAY', "WINEPREFIX=$prefix", 'WINEDEBUG=-all', 'LC_ALL=C.UTF-8'
$wine += 'WINEDLLOVERRIDES=mshtml,winemenubuilder.exe,explorer.exe=', 'DOTNET_EnableWriteXorExecute=0', 'POWERSHELL_TELEMETRY_OPTOUT=1'
try {
    if (-not (Test-Path -LiteralPath "$prefix/ready")) {
        Invoke-Native ($wine + 'WINEDLLOVERRIDES=mscoree,mshtml,winemenubuilder.exe=', 'wine', 'winecfg', '-v', 'win10') | Out-Host
        Invoke-Native ($wine + 'wineserver', '--wait')
        $null = New-Item -ItemType SymbolicLink "$prefix/dosdevices/u:" -Target '../drive_c/users' -Force
        $null = New-Item "$prefix/ready"
    }

    $shell = $wine + 'IMAGEFILTERS_USERS_DRIVE=U:', 'wine', "$folder/pwsh.exe"
    Invoke-ForeignXUnit $shell 'ImageFilters.Tests.Runs.*'
    Invoke-ForeignPester $shell $Name
}
finally {
    Invoke-Native ($wine + 'wineserver', '--wait')
}
