BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    $quietly = @{ ErrorVariable = 'faults'; ErrorAction = 'SilentlyContinue'; WarningVariable = 'warnings'; WarningAction = 'SilentlyContinue' }

    # A TIFF of three pages whose structure is sound, and whose last page fails when it is decoded.
    function New-DamagedTiff([string] $Name) {
        $pages = Import-Image "$Everyday/pages.tif"
        $firstTwo = ($pages[0, 1] | Export-Image -AsByteArray -WarningAction Ignore).Length
        $bytes = $pages | Export-Image -AsByteArray
        [Array]::Clear($bytes, $firstTwo, 16)
        [IO.File]::WriteAllBytes("$PWD/$Name", $bytes)
    }
}
AfterAll { Set-Location $Repository }

Describe 'Pages, one at a time' {
    BeforeEach { Enter-Folder @{ 'pages.tif' = 'pages.tif' } }

    It 'go down the pipeline before a later one fails, and no file lacks that one' {
        New-DamagedTiff bad.tif
        $hash = (Get-FileHash bad.tif).Hash
        (Import-Image bad.tif @quietly).Page | Should -Be 1, 2
        Get-ErrorId $faults | Should -Be 'DamagedImage'

        Get-Item bad.tif, pages.tif | Export-Image -Destination out @quietly
        Get-ErrorId $faults | Should -Be 'DamagedImage'
        "$warnings" | Should -BeLike '*bad.tif*is not written*'
        Get-Item bad.tif | Export-Image -AsByteArray @quietly | Should -BeNullOrEmpty
        Get-Item bad.tif | Export-Image bad.tif -Force @quietly
        (Get-FileHash bad.tif).Hash | Should -Be $hash
        Get-Tree | Should -Be 'bad.tif', 'out/pages.tif', 'pages.tif'
    }

    It 'are put back in their order' {
        Import-Image pages.tif | Sort-Object Page -Descending | Export-Image out.tif
        Import-Image out.tif | ForEach-Object { Get-PixelHash $_ } | Should -Be (Import-Image pages.tif | ForEach-Object { Get-PixelHash $_ })
    }

    It 'leave nothing behind when the pipeline stops among them' {
        { Import-Image pages.tif | ForEach-Object { $_.Page -lt 3 ? $_ : $(throw 'stop') } | Export-Image out.tif } | Should -Throw 'stop'
        Get-Tree | Should -Be 'pages.tif'
    }

    It 'get one error for a target that cannot be written' {
        Import-Image pages.tif | Export-Image pages.tif/out.tif @quietly
        Get-ErrorId $faults | Should -Be 'WriteFailed'
    }

    It 'are each under the limit on their own' {
        $largest = (Import-Image pages.tif | ForEach-Object { $_.Width * $_.Height } | Measure-Object -Maximum).Maximum
        (Import-Image pages.tif -MaxMegapixels (($largest + 1) / 1e6) -ErrorAction Stop).Count | Should -Be 3
    }

    It 'are told apart in the table of <_>' -ForEach 'Import-Image', 'Measure-NoiseSigma', 'Measure-ImageQuality' {
        (& $_ pages.tif | Out-String -Stream -Width 100) -match 'pages' -replace '^\S+\s+(\d).*', '$1' | Should -Be 1, 2, 3
    }
}

Describe 'A source with more in it than its result' {
    BeforeEach {
        Enter-Folder @{ 'in/two.jpg' = 'two-pictures.jpg'; 'in/plain.png' = 'plain.png' }
        $original = (Get-FileHash in/two.jpg).Hash
    }

    It 'is kept as NAME_original when it is replaced, with its time, and no later run takes that for a picture' {
        (Get-Item in/two.jpg).LastWriteTimeUtc = $then = [datetime]::new(2001, 2, 3, 4, 5, 6, [DateTimeKind]::Utc)
        Set-ImageSize in -Scale 0.5 -WarningAction Ignore | Export-Image -Destination in -Force @quietly
        "$warnings" | Should -BeLike '*is kept as*two.jpg_original*'
        (Get-FileHash in/two.jpg_original).Hash, (Get-Item in/two.jpg_original).LastWriteTimeUtc | Should -Be $original, $then

        Get-ChildItem in | Invoke-GMS3Filter | Export-Image -Destination in -Force
        Invoke-GMS3Filter in | Export-Image -Destination in -Force
        Get-Tree in | Should -Be 'plain.png', 'two.jpg', 'two.jpg_original'
        (Get-FileHash in/two.jpg_original).Hash | Should -Be $original
    }

    It 'never replaces an earlier original' {
        Set-Content in/two.jpg_original 'precious'
        Set-ImageSize in/two.jpg -Scale 0.5 -WarningAction Ignore | Export-Image in/two.jpg -Force @quietly
        Get-Content in/two.jpg_original | Should -Be 'precious'
        (Get-FileHash in/two.jpg.2_original).Hash | Should -Be $original
    }

    It 'keeps its copy as private as it was' -Skip:$IsWindows {
        chmod 600 in/two.jpg
        Set-ImageSize in/two.jpg -Scale 0.5 -WarningAction Ignore | Export-Image in/two.jpg -Force @quietly
        (Get-Item in/two.jpg_original).UnixMode | Should -Be '-rw-------'
    }

    It 'needs no copy when it is written elsewhere, or not at all' {
        Set-ImageSize in/two.jpg -Scale 0.5 -WarningAction Ignore | Export-Image out.jpg @quietly
        Set-ImageSize in/two.jpg -Scale 0.5 -WarningAction Ignore | Export-Image in/two.jpg -Force -WhatIf
        Get-Tree | Should -Be 'in/plain.png', 'in/two.jpg', 'out.jpg'
    }
}
