# Windows' .NET and PowerShell under Wine, whose drives ignore case: the tests of runs and of PDFs, and the Pester tests.
Install-DebianPackage wine, wine64
$folder = Get-ForeignPowerShell win-x64

# Wine's folder has a link to the whole file system, so it is kept out of the checkout.
$prefix = [IO.Directory]::CreateTempSubdirectory('imagefilters-wine-')
$wine = 'env', '-u', 'PSModulePath', '-u', 'DOTNET_ROOT', '-u', 'DISPLAY', "WINEPREFIX=$prefix", 'WINEDEBUG=-all', 'LC_ALL=C.UTF-8'
try {
    # The overrides keep Wine from offering to download Mono and Gecko, and from adding entries to the desktop's menus.
    $null = Invoke-Native ($wine + 'WINEDLLOVERRIDES=mscoree,mshtml,winemenubuilder.exe=', 'wine', 'winecfg', '-v', 'win10')
    Invoke-Native ($wine + 'wineserver', '--wait')
    $null = [IO.Directory]::CreateSymbolicLink("$prefix/dosdevices/u:", '../drive_c/users')

    # Its own desktop would inherit the pipe of the first child that needs one, and never close it.
    $shell = $wine + 'WINEDLLOVERRIDES=mshtml,winemenubuilder.exe,explorer.exe=', 'IMAGEFILTERS_USERS_DRIVE=U:'
    $shell += 'DOTNET_EnableWriteXorExecute=0', 'POWERSHELL_TELEMETRY_OPTOUT=1', 'wine', "$folder/pwsh.exe"
    Invoke-ForeignXUnit $shell 'ImageFilters.Tests.Runs.*', 'ImageFilters.Tests.Pdf.*'
    Invoke-ForeignPester $shell '*'
}
finally {
    Invoke-Native ($wine + 'wineserver', '--wait')
    $prefix.Delete($true)
}
