# A phone's folder: each HEIC becomes a JPEG, and often has the phone's own JPEG beside it. Here that one is grey.
BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    $quietly = @{ ErrorVariable = 'faults'; ErrorAction = 'SilentlyContinue' }
    $hushed = @{ WarningVariable = 'warnings'; WarningAction = 'SilentlyContinue' }
    $heic = '../phones/plain.heic'
    $feeds = @{
        'a folder'        = { Get-Item in }
        'files'           = { Get-ChildItem in | Sort-Object Name }
        'files backwards' = { Get-ChildItem in | Sort-Object Name -Descending }
    }
    function Get-Hashes([string] $Folder) { Get-Tree $Folder | ForEach-Object { (Get-FileHash "$Folder/$_").Hash } }
}
AfterAll { Set-Location $Repository }

Describe 'A HEIC beside a JPEG of its name' {
    BeforeEach { Enter-Folder @{ 'in/1.heic' = $heic; 'in/1.jpg' = 'grey.jpg'; 'in/2.HEIC' = $heic } }

    It 'leaves it the target <Extension>, given <Feed>, and says so again on resuming' -ForEach @(
        foreach ($feed in 'a folder', 'files', 'files backwards') {
            @{ Feed = $feed; Extension = '.jpg'; Options = @{} }
            @{ Feed = $feed; Extension = '_x.png'; Options = @{ Format = 'Png'; Suffix = '_x' } }
        }
    ) {
        & $feeds[$Feed] | Export-Image -Destination out @Options @quietly
        Get-ErrorId $faults | Should -Be 'TargetCollision'
        $faults[0].TargetObject | Should -BeLike '*1.heic'
        Get-Tree out | Should -Be "1$Extension", "2$Extension"
        (Import-Image out).Channels | Should -Be 1, 3

        Import-Image in -SkipExistingIn out @hushed | Export-Image -Destination out @Options -PassThru -ErrorAction Stop | Should -BeNullOrEmpty
        $warnings | Should -HaveCount 1
        "$warnings" | Should -BeLike "*1.heic': Skipped*1.jpg*"
    }

    It 'has the target when the pipeline leaves the JPEG out' {
        Get-ImageInfo in | Where-Object Format -eq HEIC | Export-Image -Destination out -ErrorAction Stop
        (Import-Image out).Channels | Should -Be 3, 3
    }

    It 'lets it be filtered in place, given <_>, and a resumed run filters nothing twice' -ForEach 'a folder', 'files', 'files backwards' {
        $feed = $feeds[$_]
        function Invoke-Run { & $feed | Import-Image -SkipExistingIn in @hushed | Set-ImageSize -Width 40 | Export-Image -Destination in -Force -ErrorAction Stop }
        Invoke-Run
        Get-Tree in | Should -Be '1.heic', '1.jpg', '2.HEIC', '2.jpg'
        Import-Image in | ForEach-Object { "$($_.Width) $($_.Channels)" } | Should -Be '96 3', '40 1', '96 3', '40 3'

        & $feed | Import-Image -SkipExistingIn in @hushed | Should -BeNullOrEmpty
        $warnings | Should -HaveCount 1
        "$warnings" | Should -BeLike "*1.heic': Skipped*a picture of its own*"
        Import-Image in/2.jpg -SkipExistingIn in | Should -BeNullOrEmpty
    }

    It 'never replaces it, even with -Force, but does replace its own earlier result' {
        $hash = (Get-FileHash in/1.jpg).Hash
        foreach ($width in 40, 20) {
            Set-ImageSize in/1.heic, in/2.HEIC -Width $width | Export-Image -Destination in -Force @quietly
            Get-ErrorId $faults | Should -Be 'TargetCollision'
            (Get-FileHash in/1.jpg).Hash, (Import-Image in/2.jpg).Width | Should -Be $hash, $width
        }
    }

    It 'is converted in place twice without an error, if the JPEG is its own result' {
        Remove-Item in/1.heic, in/1.jpg
        1..2 | ForEach-Object { Import-Image in | Export-Image -Destination in -Force -ErrorAction Stop }
        Get-Tree in | Should -Be '2.HEIC', '2.jpg'
    }

    It 'is not taken for a reference in its stead' {
        Import-Image in/1.jpg | Export-Image 1.png
        (Measure-ImageQuality 1.png -Reference in).Psnr | Should -Be ([double]::PositiveInfinity)
    }
}

Describe 'What an earlier release has marked' {
    It 'is skipped by a resumed run, for <_>' -ForEach '1.0.0', '1.1.0', '1.2.0', '1.3.0' {
        Enter-Folder
        Copy-Item "$Repository/tests/pictures/release-$_" in -Recurse
        $before = Get-Hashes in
        Import-Image in -IncludePdf -WarningAction Stop | Should -Not -BeNullOrEmpty
        Import-Image in -IncludePdf -SkipExistingIn in -WarningAction Stop | Set-ImageSize -Width 20 |
            Export-Image -Destination in -Force -PassThru | Should -BeNullOrEmpty
        Get-Hashes in | Should -Be $before
    }
}

Describe "A phone's formats" {
    It 'never replaces a HEIC, under any name' {
        Enter-Folder @{ 'in/a.heic' = $heic; 'in/b.jpg' = $heic }
        $before = Get-Hashes in
        { Import-Image in/a.heic | Export-Image in/a.heic -Force } | Should -Throw '*cannot be written. Use .jpg*'
        Import-Image in/b.jpg | Export-Image -Destination in -Force @quietly
        Get-ErrorId $faults | Should -Be 'InvalidTarget'
        Get-Hashes in | Should -Be $before
    }

    It 'writes a JPEG that only has the name of an AVIF as a JPEG' {
        Enter-Folder @{ 'a.avif' = 'grey.jpg' }
        Import-Image a.avif | Export-Image -Destination out
        Get-Tree out | Should -Be 'a.avif.jpg'
    }

    It 'writes <Format>, and filters it in place once' -ForEach @{ Format = 'Avif'; Name = 'AVIF' }, @{ Format = 'Jxl'; Name = 'JPEG XL' } {
        Enter-Folder
        Import-Image "$Everyday/phone.jpg" | Export-Image -Destination out -Format $Format -WarningAction Ignore
        1..2 | ForEach-Object { Import-Image out -SkipExistingIn out | Set-ImageSize -Scale 0.5 | Export-Image -Destination out -Force }
        Get-Tree out | Should -Be "phone.$Format"
        $info = Get-ImageInfo out
        $info.Format, $info.Width, $info.DateTaken | Should -Be $Name, 48, (Get-ImageInfo "$Everyday/phone.jpg").DateTaken
    }

    It 'keeps the original of <_>, since its result lacks something' -ForEach 'pq.avif', 'many-frames.jxl' {
        Enter-Folder @{ "in/$_" = "../reported/phones/$_" }
        $before = Get-Hashes in
        Set-ImageSize in -Width 40 @hushed | Export-Image -Destination in -Force @hushed
        Get-Hashes in | Should -HaveCount 2
        Get-Hashes in | Should -Contain $before
    }

    It 'takes a HEIC as bytes, and gives a JPEG back' {
        $bytes = , [IO.File]::ReadAllBytes("$Everyday/$heic") | Export-Image -AsByteArray
        (, $bytes | Get-ImageInfo).Format | Should -Be 'JPEG'
    }
}
