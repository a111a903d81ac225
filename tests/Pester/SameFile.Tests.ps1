# One file under several names. These tests hold on volumes that tell case apart and on those that do not.
BeforeDiscovery {
    . "$PSScriptRoot/Support.ps1"
    $ignoresCase = Test-Path -LiteralPath ([IO.Path]::GetTempPath().ToUpperInvariant())
}
BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    $quietly = @{ ErrorVariable = 'faults'; ErrorAction = 'SilentlyContinue' }
    $plain = Get-PixelHash (Import-Image "$Everyday/plain.png")
}
AfterAll { Set-Location $Repository }

Describe 'On a volume that ignores case' -Skip:(-not $ignoresCase) {
    It 'never converts IMG_1.JPG over IMG_1.PNG' {
        Enter-Folder @{ 'photos/IMG_1.JPG' = 'grey.jpg'; 'photos/IMG_1.PNG' = 'plain.png' }
        Import-Image ./photos | Export-Image -Destination ./photos -Format Png -Force @quietly
        Get-ErrorId $faults | Should -Be 'TargetCollision'
        $faults[0].TargetObject | Should -BeLike '*IMG_1.JPG'
        Get-PixelHash (Import-Image photos/IMG_1.PNG) | Should -Be $plain
    }

    It 'resumes in place in a folder that is spelt otherwise' {
        Enter-Folder @{ 'Photos/a.png' = 'plain.png'; 'Photos/b.png' = 'plain.png'; 'Photos/c.jpg' = 'grey.jpg' }
        Invoke-GMS3Filter Photos/b.png | Export-Image Photos/b.png -Force
        (Get-ChildItem ./photos | Import-Image -SkipExistingIn ./photos).Name | Should -Be 'a.png', 'c.jpg'
        (Get-ChildItem ./Photos | Import-Image -SkipExistingIn ./PHOTOS).Name | Should -Be 'a.png', 'c.jpg'
    }

    It 'does not filter its own results in a destination that is spelt otherwise' {
        # With one file in flight, a.png is in Out before that folder is listed.
        Enter-Folder @{ 'photos/a.png' = 'plain.png'; 'photos/b.png' = 'plain.png'; 'photos/sub/c.png' = 'plain.png' }
        $null = New-Item -ItemType Directory photos/Out
        Get-ChildItem ./photos -Recurse -File | Invoke-GMS3Filter |
            Export-Image -Destination ./photos/out -RelativeTo ./photos -ThrottleLimit 1 -ErrorAction Stop
        Get-Tree photos/Out | Should -Be 'a.png', 'b.png', 'sub/c.png'
    }

    It 'refuses the second of two targets that differ by case' {
        Enter-Folder @{ 'in/a.png' = 'plain.png'; 'in/sub/A.PNG' = 'deep.png' }
        Get-ChildItem in -Recurse -File | Export-Image -Destination out -Force @quietly
        Get-ErrorId $faults | Should -Be 'TargetCollision'
        Get-PixelHash (Import-Image out/a.png) | Should -Be $plain
    }
}

Describe 'A source' {
    BeforeEach { Enter-Folder @{ 'in/a.jpg' = 'grey.jpg'; 'in/a.png' = 'plain.png'; 'in/a_x.jpg' = 'progressive.jpg' } }

    It 'is not replaced by a file that was piped before it' {
        Get-Item in/a.jpg, in/a.png | Export-Image -Destination in -Format Png -Force @quietly
        Get-ErrorId $faults | Should -Be 'TargetCollision'
        $faults[0].TargetObject | Should -BeLike '*a.jpg'
        Get-PixelHash (Import-Image in/a.png) | Should -Be $plain
        Get-Tree in | Should -Be 'a.jpg', 'a.png', 'a_x.jpg'
    }

    It 'is not replaced by a name with a suffix, though an earlier result that is left out is' {
        $hash = (Get-FileHash in/a_x.jpg).Hash
        Import-Image in/*.jpg | Export-Image -Destination in -Suffix _x -Force @quietly
        Get-ErrorId $faults | Should -Be 'TargetCollision'
        (Get-FileHash in/a_x.jpg).Hash | Should -Be $hash

        (Import-Image in/*.jpg | Where-Object Name -notlike '*_x*' | Export-Image -Destination in -Suffix _x -Force -PassThru).Name | Should -Be 'a_x.jpg'
        (Import-Image in/a_x.jpg).Channels | Should -Be 1
    }

    It 'is not replaced from a folder that was named before its own' {
        Enter-Folder @{ 'new/a.png' = 'deep.png'; 'old/a.png' = 'plain.png' }
        Import-Image new, old | Export-Image -Destination old -Force @quietly
        Get-ErrorId $faults | Should -Be 'TargetCollision'
        Get-PixelHash (Import-Image old/a.png) | Should -Be $plain
    }

    It 'is known to an export in another pipeline' {
        Import-Image in/a.jpg, in/a.png | ForEach-Object { $_ | Export-Image -Destination in -Format Png -Force -ErrorVariable +faults -ErrorAction SilentlyContinue }
        Get-ErrorId $faults | Should -Be 'TargetCollision'
        Get-PixelHash (Import-Image in/a.png) | Should -Be $plain
    }

    It 'is not passed over in silence when its target holds the result of another' {
        Import-Image in/a.jpg | Export-Image -Destination out -Format Bmp
        Import-Image in/a.jpg, in/a.png -SkipExistingIn out | Export-Image -Destination out -Format Bmp @quietly
        "$faults" | Should -BeLike "*a.png': *also the target of*a.jpg*"
    }

    It 'is known through a second mount of its folder' -Skip:(-not (Test-PrivateMount)) {
        $null = New-Item -ItemType Directory share
        Set-Content job.ps1 {
            param([string] $Manifest)
            Import-Module $Manifest
            mount --bind in share
            Import-Image in/a.jpg, in/a.png | Export-Image -Destination share -Format Png -Force -ErrorVariable faults -ErrorAction SilentlyContinue
            $faults.FullyQualifiedErrorId -replace ',.*'
            (Import-Image in/a.png -SkipExistingIn in).Count
        }.ToString()
        unshare --map-root-user --mount @(Get-PowerShellCommand) -File job.ps1 $Manifest | Should -Be 'TargetCollision', 0
        Get-PixelHash (Import-Image in/a.png) | Should -Be $plain
    }

    # TestPlatforms gives Wine's C:\users a drive letter of its own.
    It 'is known through a mapped drive' -Skip:(-not $env:IMAGEFILTERS_USERS_DRIVE) {
        $mapped = (Convert-Path in) -replace '^C:\\users', $env:IMAGEFILTERS_USERS_DRIVE
        $mapped | Should -Not -BeLike 'C:*'
        Import-Image in/a.jpg, in/a.png | Export-Image -Destination $mapped -Format Png -Force @quietly
        Get-ErrorId $faults | Should -Be 'TargetCollision'
        Get-PixelHash (Import-Image in/a.png) | Should -Be $plain
    }
}

Describe 'On Windows' -Skip:(-not $IsWindows) {
    BeforeEach { Enter-Folder @{ 'in/a.jpg' = 'grey.jpg'; 'in/a.png' = 'plain.png' } }

    It 'knows a source through a junction, and writes through it' {
        try { $null = New-Item -ItemType Junction way -Target "$PWD/in" -ErrorAction Stop } catch { Write-Verbose "$_" }
        if (-not (Test-Path way/a.png)) { Set-ItResult -Skipped -Because 'no junction can be made here' }
        Import-Image in | Export-Image -Destination way -Format Png -Force @quietly
        Get-ErrorId $faults | Should -Be 'TargetCollision'
        Get-PixelHash (Import-Image in/a.png) | Should -Be $plain
        (Get-ChildItem in | Import-Image -SkipExistingIn way).Name | Should -Be 'a.jpg'
    }

    It 'replaces an encrypted file by an encrypted one' {
        try { [IO.File]::Encrypt("$PWD/in/a.png") } catch { Write-Verbose "$_" }
        if (-not (Get-Item in/a.png).Attributes.HasFlag([IO.FileAttributes]::Encrypted)) { Set-ItResult -Skipped -Because 'EFS is not available' }
        (Invoke-GMS3Filter in/a.png | Export-Image in/a.png -Force -PassThru).Attributes.HasFlag([IO.FileAttributes]::Encrypted) | Should -BeTrue
    }

    It 'keeps the creation time with -KeepTimestamp' {
        (Get-Item in/a.png).CreationTimeUtc = [datetime]::new(2001, 2, 3, 4, 5, 6, [DateTimeKind]::Utc)
        if ((Get-Item in/a.png).CreationTimeUtc.Year -ne 2001) { Set-ItResult -Skipped -Because 'the volume has no creation time to set' }
        (Import-Image in/a.png | Export-Image b.png -KeepTimestamp -PassThru).CreationTimeUtc.Year | Should -Be 2001
    }
}

Describe 'On every system' {
    It 'says that a literal path with * in it does not exist' {
        Enter-Folder @{ 'a.png' = 'plain.png' }
        Import-Image -LiteralPath '*.png' @quietly
        Get-ErrorId $faults | Should -Be 'PathNotFound'
    }

    It 'keeps the line break of a caption in XMP' {
        Enter-Folder
        $xmp = [Text.Encoding]::ASCII.GetBytes("http://ns.adobe.com/xap/1.0/`0<x:xmpmeta xmlns:x='adobe:ns:meta/'>" +
            "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'><rdf:Description xmlns:dc='http://purl.org/dc/elements/1.1/'>" +
            "<dc:source>one`ntwo</dc:source></rdf:Description></rdf:RDF></x:xmpmeta>")
        Copy-WithSegment "$Everyday/grey.jpg" a.jpg $xmp
        Invoke-GMS3Filter a.jpg | Export-Image a.jpg -Force
        $written = Get-Content -Raw a.jpg -Encoding latin1
        $written.Contains('WrittenInPlace'), $written.Contains(">one`ntwo<") | Should -Be $true, $true
    }

    It 'sweeps up what a killed run left, but not the backdated file of a live one' {
        Enter-Folder @{ 'a.png' = 'plain.png' }
        $live = ".imagefilters-another.1.$([guid]::CreateVersion7().ToString('N')).tmp"
        $dead = ".imagefilters-another.1.$([guid]::CreateVersion7([DateTimeOffset]::Now.AddDays(-2)).ToString('N')).tmp"
        foreach ($name in $live, $dead) { (New-Item "out/$name" -Force).LastWriteTimeUtc = [datetime]::new(2001, 2, 3) }
        Get-Item a.png | Export-Image -Destination out
        Get-Tree out | Should -Be $live, 'a.png'
    }

    It 'writes every one of many old files from parallel runs' -Skip:$IsWindows {
        Enter-Folder @{ 'a.png' = 'narrow-interlaced.png' }
        $null = New-Item -ItemType Directory in
        1..400 | ForEach-Object { (Copy-Item a.png "in/$_.png" -PassThru).LastWriteTimeUtc = [datetime]::new(2001, 2, 3) }
        Get-ChildItem in | ForEach-Object -ThrottleLimit 8 -Parallel {
            if (-not (Get-Module ImageFilters)) { Import-Module $using:Manifest }
            $_ | Export-Image -Destination out -KeepTimestamp
        }
        (Get-Tree out).Count | Should -Be 400
    }

    It 'does not open a video to see if it is a picture' {
        Enter-Folder @{ 'in/clip.MOV' = 'grey.jpg'; 'in/scan.001' = 'grey.jpg' }
        (Import-Image in).Name | Should -Be 'scan.001'
    }
}

Describe 'A replaced file' -Skip:(-not $IsLinux -or -not (Test-Tool setfacl)) {
    It 'has the ACL that it had, <Acl>, whatever the default of its folder' -ForEach @(@{ Acl = 'm::r' }, @{ Acl = 'u:4321:rw' }, @{ Acl = $null }) {
        Enter-Folder @{ 'in/a.png' = 'plain.png' }
        chmod 640 in/a.png
        if ($Acl) { setfacl -m $Acl in/a.png }
        setfacl -d -m u:1234:r in
        $before = getfacl -n in/a.png
        Invoke-GMS3Filter in/a.png | Export-Image in/a.png -Force
        getfacl -n in/a.png | Should -Be $before
    }
}
