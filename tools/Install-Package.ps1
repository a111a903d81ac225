# Installs the built module and its companions for the current user, through PSResourceGet, so that Uninstall-PSResource removes them.
$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
Import-Module "$PSScriptRoot/BuildSupport.psm1"

# The other systems' native code is most of a companion. Windows runs PowerShells of several architectures side by side.
$runtime = $IsWindows ? 'win-*' : $IsMacOS ? 'osx-*' : "linux*-$([Runtime.InteropServices.RuntimeInformation]::ProcessArchitecture)"

$folder = [IO.Directory]::CreateTempSubdirectory('imagefilters-')
try {
    $null = & "$PSScriptRoot/Build-Package.ps1" -Destination $folder -Runtime $runtime
    Register-PSResourceRepository -Name $folder.Name -Uri $folder.FullName -Trusted
    $names = @('ImageFilters') + (Get-CompanionName)
    $installed = Install-PSResource $names -Repository $folder.Name -Scope CurrentUser -Reinstall -PassThru
}
finally {
    Unregister-PSResourceRepository -Name $folder.Name -ErrorAction Ignore
    $folder.Delete($true)
}
$installed | ForEach-Object { "Installed $($_.Name) $($_.Version) in $($_.InstalledLocation)" }
# PSResourceGet does not follow XDG_DATA_HOME, which PowerShell does.
if (-not (Get-Module -ListAvailable ImageFilters)) { Write-Warning 'PowerShell does not look in that folder. Add it to PSModulePath.' }
'In a new PowerShell session, start with: Get-Help about_ImageFilters'
