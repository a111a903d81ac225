#Requires -Version 7.6
<#
.SYNOPSIS
Restores a shared folder of pictures on several machines at once.

.DESCRIPTION
Deals the pictures that have no result yet among the sessions, and emits one row for each: Done, Failed, or Unfinished if its worker was lost.
Run it again, with any sessions, to finish. A result appears whole or not at all, so the destination is the only record that is needed.

Each worker needs ImageFilters installed, and must reach both folders under the same paths. This machine needs neither.

.PARAMETER Session
The workers, from New-PSSession. One a machine is enough: each uses all its cores.
Over WinRM, open them with -ConfigurationName PowerShell.7, or they are Windows PowerShell 5.1.

.PARAMETER Path
The folder of pictures, as the workers see it. It is only read.

.PARAMETER Destination
The folder for the results, as the workers see it, outside -Path.

.PARAMETER Extension
The files to take. With these, a result has its source's name, so no two workers can have one target.

.EXAMPLE
./Invoke-SharedBatch.ps1 -Session (New-PSSession -HostName alpha, beta) -Path /mnt/photos -Destination /mnt/restored | Where-Object Status -ne Done
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [Management.Automation.Runspaces.PSSession[]] $Session,
    [Parameter(Mandatory)] [string] $Path,
    [Parameter(Mandatory)] [string] $Destination,
    [string[]] $Extension = ('.jpg', '.jpeg', '.png', '.tif', '.tiff', '.webp', '.bmp')
)

$findWork = {
    param([string] $Path, [string] $Destination, [string[]] $Extension)
    $source = Convert-Path -LiteralPath $Path -ErrorAction Stop
    $results = $ExecutionContext.SessionState.Path.GetUnresolvedProviderPathFromPSPath($Destination)
    if ((Join-Path $results '/').StartsWith((Join-Path $source '/'), [StringComparison]::OrdinalIgnoreCase)) { throw "'$Destination' must be outside '$Path'." }
    Get-ChildItem -LiteralPath $source -Recurse -File | Where-Object Extension -in $Extension | ForEach-Object FullName |
        Where-Object { -not (Test-Path -LiteralPath (Join-Path $results ([IO.Path]::GetRelativePath($source, $_)))) }
}

# Paths go out and rows come back. The pictures stay on the worker.
$work = {
    param([string] $Path, [string] $Destination)
    foreach ($file in $ImageFiltersShare) {
        $row = [pscustomobject]@{ Source = $file; Status = 'Done'; ErrorId = $null; Message = $null }
        try {
            # -SkipExisting: a worker that was cut off and lives on may have got there first.
            Import-Image -LiteralPath $file -ErrorAction Stop | Repair-Image -ErrorAction Stop |
                Export-Image -Destination $Destination -RelativeTo $Path -SkipExisting -ErrorAction Stop
        }
        catch {
            $row.Status, $row.ErrorId, $row.Message = 'Failed', $_.FullyQualifiedErrorId.Split(',')[0], $_.Exception.Message
        }
        $row
    }
}

$workers = @($Session | Where-Object Availability -eq Available)
if (-not $workers) { throw 'None of the sessions is open and free.' }

# A folder that cannot be listed is an error that the batch survives; a failure of the whole listing is not.
[string[]] $files = @(Invoke-Command $workers[0] $findWork -ArgumentList $Path, $Destination, $Extension -ErrorVariable faults)
if ($faults -and -not $files) { throw "No work was found in '$Path': $($faults[0])" }

for ($turn = 0; $turn -lt $workers.Count; $turn++) {
    $share = @(for ($index = $turn; $index -lt $files.Count; $index += $workers.Count) { $files[$index] })
    Invoke-Command $workers[$turn] { $ImageFiltersShare = $using:share } -ErrorAction Continue
}

$unreported = [Collections.Generic.HashSet[string]]::new($files)
Invoke-Command $workers $work -ArgumentList $Path, $Destination -ThrottleLimit $workers.Count -ErrorAction Continue | ForEach-Object {
    $null = $unreported.Remove($_.Source)
    [pscustomobject]@{ Source = $_.Source; Status = $_.Status; Worker = $_.PSComputerName; ErrorId = $_.ErrorId; Message = $_.Message }
}
foreach ($file in $unreported) {
    [pscustomobject]@{ Source = $file; Status = 'Unfinished'; Worker = $null; ErrorId = $null; Message = 'Its worker was lost. Run the batch again.' }
}
