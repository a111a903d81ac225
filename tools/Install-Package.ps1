# Installs the built module for the current user, through PSResourceGet, so that Uninstall-PSResource removes it.
$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'

$folder = [IO.Directory]::CreateTempSubdirectory('imagefilters-')
try {
    $null = & "$PSScriptRoot/Build-Package.ps1" -Destination $folder
    Register-PSResourceRepository -Name $folder.Name -Uri $folder.FullName -Trusted
    $installed = Install-PSResource ImageFilters -Repository $folder.Name -Scope CurrentUser -Reinstall -PassThru
}
finally {
    Unregister-PSResourceRepository -Name $folder.Name -ErrorAction Ignore
    $folder.Delete($true)
}
"Installed ImageFilters $($installed.Version) in $($installed.InstalledLocation)"
# PSResourceGet does not follow XDG_DATA_HOME, which PowerShell does.
if (-not (Get-Module -ListAvailable ImageFilters)) { Write-Warning 'PowerShell does not look in that folder. Add it to PSModulePath.' }
'In a new PowerShell session, start with: Get-Help about_ImageFilters'
