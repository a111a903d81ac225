BeforeDiscovery {
    . "$PSScriptRoot/Support.ps1"
    # Started by root, sshd needs its empty jail.
    $hasSshd = $IsLinux -and (Test-Path /usr/sbin/sshd) -and (Test-Tool ssh) -and (-not [Environment]::IsPrivilegedProcess -or (Test-Path /run/sshd))
}
BeforeAll { . "$PSScriptRoot/Support.ps1"; . "$PSScriptRoot/Servers.ps1" }
AfterAll { Set-Location $Repository }

Describe 'An image that has been serialised' {
    It 'gets an error that says to pass paths, and its source is not taken in its place' {
        Enter-Folder
        Invoke-GMS3Filter "$Everyday/plain.png" | ConvertTo-CliXml | ConvertFrom-CliXml | Export-Image -Destination out -ErrorVariable faults -ErrorAction SilentlyContinue
        Get-ErrorId $faults | Should -Be 'RemoteImage'
        "$faults" | Should -BeLike '*plain.png*Pass paths*'
        Get-Tree | Should -BeNullOrEmpty
    }
}

Describe 'Sessions over SSH' -Skip:(-not $hasSshd) {
    BeforeAll {
        $server = Start-SshServer "$TestDrive/ssh"
        $client = $server.Client
        $batch = "$Repository/examples/Invoke-SharedBatch.ps1"
        function New-Worker {
            $session = New-PSSession @client -ErrorAction Stop
            Invoke-Command $session { Import-Module $using:Manifest }
            $session
        }
        function Get-WriteTimes { Get-ChildItem out -Recurse -File | ForEach-Object { "$_ $($_.LastWriteTimeUtc.Ticks)" } }
        $steady = New-Worker
    }
    AfterAll {
        Get-PSSession | Remove-PSSession
        Stop-Server $server.Process
    }

    It 'splits a folder, survives the death of a worker, and finishes on a rerun with nothing done twice' {
        $pictures = @{ 'in/broken.jpg' = 'cut-short.jpg'; "in/it's [1] `$x.png" = 'plain.png'; 'in/sub/pages.tif' = 'pages.tif' }
        10..21 | ForEach-Object { $pictures["in/sub/$_.jpg"] = 'phone.jpg' }
        Enter-Folder $pictures
        $folders = @{ Path = "$PWD/in"; Destination = "$PWD/out" }

        # This worker is killed with its third picture in hand.
        $doomed = New-Worker
        Invoke-Command $doomed {
            function global:Repair-Image {
                [CmdletBinding()] param([Parameter(ValueFromPipeline)] $Image)
                process { if (++$global:seen -eq 3) { Stop-Process -Id $PID -Force }; $Image | ImageFilters\Repair-Image }
            }
        }
        $first = & $batch -Session $steady, $doomed @folders 2>$null

        # PowerShell ends a lost session's command a moment before it marks the session.
        $deadline = [datetime]::UtcNow.AddSeconds(30)
        while ($doomed.State -eq 'Opened' -and [datetime]::UtcNow -lt $deadline) { Start-Sleep -Milliseconds 50 }
        $doomed.State | Should -Be 'Broken'
        $first.Source | Sort-Object | Should -Be ((Get-ChildItem in -Recurse -File).FullName | Sort-Object)
        ($first | Where-Object Status -eq Unfinished).Count | Should -BeIn (5..7)
        $written = Get-WriteTimes
        $written.Count | Should -BeIn (8..10)

        $second = & $batch -Session $steady, $doomed, (New-Worker) @folders
        ($second | Where-Object Status -eq Done).Count | Should -Be (14 - $written.Count)
        $second | Where-Object Status -ne Done | ForEach-Object { "$(Split-Path $_.Source -Leaf) $($_.Status) $($_.ErrorId)" } | Should -Be 'broken.jpg Failed TruncatedImage'
        $written | Should -BeIn (Get-WriteTimes)

        Import-Image in -Recurse -ErrorAction SilentlyContinue | Repair-Image | Export-Image -Destination local
        Get-Tree out | Should -Be (Get-Tree local)
        foreach ($name in Get-Tree local) { (Get-FileHash -LiteralPath "out/$name").Hash | Should -Be (Get-FileHash -LiteralPath "local/$name").Hash }
        (& $batch -Session $steady @folders).Status | Should -Be 'Failed'
    }

    It 'refuses a missing folder, and a destination inside the source' {
        Enter-Folder @{ 'in/a.png' = 'plain.png' }
        { & $batch -Session $steady -Path "$PWD/none" -Destination "$PWD/out" 2>$null } | Should -Throw '*none*'
        { & $batch -Session $steady -Path "$PWD/in" -Destination "$PWD/in/out" 2>$null } | Should -Throw '*must be outside*'
        Get-Tree | Should -Be 'in/a.png'
    }

    It 'says to pass paths when an image crosses, in either direction' {
        Invoke-Command $steady { Import-Image "$using:Everyday/plain.png" } | Repair-Image -ErrorVariable here -ErrorAction SilentlyContinue
        Import-Image "$Everyday/plain.png" | Invoke-Command $steady { $input | Repair-Image } -ErrorVariable there -ErrorAction SilentlyContinue
        Get-ErrorId ($here + $there) | Should -Be 'RemoteImage', 'RemoteImage'
    }
}
