BeforeDiscovery { . "$PSScriptRoot/Support.ps1" }
BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    function Get-FileHashes([string] $Folder) { Get-ChildItem $Folder -File | Sort-Object Name | Get-FileHash | ForEach-Object Hash }
    function New-Photos([int] $Count, [double] $Scale) {
        Enter-Folder
        Set-ImageSize "$Samples/coffee.png" -Scale $Scale -Resampler Bilinear | Export-Image in/00.jpg
        1..($Count - 1) | ForEach-Object { Copy-Item in/00.jpg ('in/{0:00}.jpg' -f $_) }
    }
}
AfterAll { Set-Location $Repository }

Describe 'Faults' {
    It 'leaves every file whole when killed in place, and a rerun filters each just once' {
        New-Photos -Count 40 -Scale 2
        $original = (Get-FileHash in/00.jpg).Hash
        Copy-Item in/00.jpg model.jpg
        $filtered = (Invoke-GMS3Filter model.jpg | Export-Image model.jpg -Force -PassThru | Get-FileHash).Hash

        Set-Content job.ps1 { param($Manifest) Import-Module $Manifest; Import-Image in | Invoke-GMS3Filter | Export-Image -Destination in -Force -PassThru | ForEach-Object Name }.ToString()
        $program, $arguments = @(Get-PowerShellCommand) + '-File', 'job.ps1', $Manifest
        $start = [Diagnostics.ProcessStartInfo]::new($program, [string[]]$arguments)
        $start.WorkingDirectory, $start.RedirectStandardOutput = $PWD.Path, $true
        $process = [Diagnostics.Process]::Start($start)
        1..5 | ForEach-Object { $null = $process.StandardOutput.ReadLine() }
        while (-not $process.HasExited -and -not [IO.Directory]::GetFiles("$PWD/in", '.imagefilters-*')) { }
        $process.Kill()
        $process.WaitForExit()

        Get-FileHashes in | Sort-Object -Unique | Should -Be ($original, $filtered | Sort-Object)
        Import-Image in -SkipExistingIn in -ErrorAction Stop | Invoke-GMS3Filter | Export-Image -Destination in -Force -ErrorAction Stop
        Get-FileHashes in | Should -Be (, $filtered * 40)
        (Get-Tree in).Count | Should -Be 40 -Because 'the rerun sweeps up temporary files'
    }

    It 'loses nothing on a full disk or a read-only one, and a rerun finishes' -Skip:(-not (Test-PrivateMount)) {
        Enter-Folder @{ 'a.png' = 'deep.png' }
        $null = New-Item -ItemType Directory disk
        Set-Content job.ps1 {
            param($Manifest)
            Import-Module $Manifest
            function Invoke-Job([string] $Case) {
                Import-Image disk -SkipExistingIn disk | Resize-BestNeighbor | Export-Image -Destination disk -Force -ErrorVariable faults -ErrorAction SilentlyContinue
                "${Case}: $($faults.FullyQualifiedErrorId -replace ',.*') $((Get-ChildItem disk -Force).Name) $((Get-FileHash disk/a.png).Hash -eq (Get-FileHash a.png).Hash)"
            }
            mount -t tmpfs -o size=64k none disk
            Copy-Item a.png disk
            Invoke-Job full
            mount -o 'remount,ro,size=1m' disk
            Invoke-Job read-only
            mount -o 'remount,rw' disk
            Invoke-Job room
        }.ToString()

        # The small volume exists only in the job's own mount namespace.
        unshare --map-root-user --mount @(Get-PowerShellCommand) -File job.ps1 $Manifest |
            Should -Be 'full: WriteFailed a.png True', 'read-only: WriteFailed a.png True', 'room:  .imagefilters-ledger a.png False'
    }

    It 'reports a source that vanishes, and goes on' {
        New-Photos -Count 12 -Scale 0.1
        Import-Image in -ErrorVariable faults -ErrorAction SilentlyContinue | ForEach-Object { Remove-Item in/10.jpg -ErrorAction Ignore; $_ } | Export-Image -Destination out
        Get-ErrorId $faults | Should -Be 'PathNotFound'
        $faults[0].TargetObject | Should -BeLike '*10.jpg'
        (Get-Tree out).Count | Should -Be 11
    }

    It 'leaves no temporary file after Select-Object -First' {
        New-Photos -Count 12 -Scale 2
        (Import-Image in | Export-Image -Destination out -PassThru | Select-Object -First 1).Name | Should -Be '00.jpg'
        $written = @(Get-Tree out)
        $written.Count | Should -BeLessThan 12
        $written | Should -Be (Get-Tree in | Select-Object -First $written.Count)
    }

    It 'stops on Ctrl+C inside <Stage>, before that work is done' -ForEach @(
        @{ Stage = 'a filter'; Script = '$args[0] | Invoke-GMS3Filter -Iterations 20 | Export-Image $args[1] -Format Webp' }
        @{ Stage = 'an encoder'; Script = '$args[0] | Export-Image $args[1] -Format Webp' }
    ) {
        Enter-Folder
        $large = Set-ImageSize "$Samples/coffee.png" -Scale 5 -Resampler Bilinear | Add-ImageNoise
        $shell = [powershell]::Create()
        $null = $shell.AddCommand('Import-Module').AddArgument($Manifest).Invoke()
        $shell.Commands.Clear()
        $null = $shell.AddScript("Write-Warning started; $Script").AddArgument($large).AddArgument("$PWD/out.webp").BeginInvoke()
        while (-not $shell.Streams.Warning.Count) { Start-Sleep -Milliseconds 5 }
        Start-Sleep -Milliseconds 50
        $shell.Stop()
        $shell.InvocationStateInfo.State | Should -Be 'Stopped'
        Get-Tree | Should -BeNullOrEmpty
        $shell.Dispose()
    }
}
