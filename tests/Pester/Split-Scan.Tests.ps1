BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    $Slips = "$Repository/tests/pictures/reported-pages/two-papers-on-one-bed.jpg"

    function Get-Outcome([ImageFilters.RasterImage] $Image) { $Image.History.GetSteps()[-1].Parameters }
}
AfterAll { Set-Location $Repository }

Describe 'Split-Scan' {
    BeforeEach {
        Enter-Folder @{ 'in/photo.jpg' = 'progressive.jpg' }
        Copy-Item $Slips in/bed.jpg
    }

    It 'gives each paper a name of its own, straight and with none of the bed, and says so' {
        $parts, $said = (Split-Scan in/bed.jpg -Verbose 4>&1).Where({ $_ -is [ImageFilters.RasterImage] }, 'Split')
        $parts.Name | Should -Be 'bed-1.jpg', 'bed-2.jpg'
        "$said" | Should -Match 'part 1 of 2.*part 2 of 2'
        foreach ($part in $parts) {
            $right, $bottom = ($part.Width - 3), ($part.Height - 3)
            (2, 2), ($right, 2), ($right, $bottom), (2, $bottom) |
                ForEach-Object { $part.GetPixel($_[0], $_[1])[0] | Should -BeGreaterThan 200 }
            (Get-Outcome $part).Corners | Should -Match '^(\d+,\d+ ?){4}$'
            (Get-Outcome ($part | Optimize-Scan)).Angle | Should -Be 0
        }
    }

    It 'writes the parts to a folder, and passes a photograph on as the same bytes' {
        Split-Scan in | Export-Image -Destination out
        Get-Tree out | Should -Be 'bed-1.jpg', 'bed-2.jpg', 'photo.jpg'
        (Get-FileHash out/photo.jpg).Hash | Should -Be (Get-FileHash in/photo.jpg).Hash
    }

    It 'keeps the original in place, and has nothing to do or say in a second run, given <Name>' -ForEach @(
        @{ Name = 'a folder'; Feed = { Import-Image in } }
        @{ Name = 'files backwards'; Feed = { Get-ChildItem in | Sort-Object Name -Descending } }
    ) {
        1..2 | ForEach-Object { & $Feed | Split-Scan | Export-Image -Destination in -Force -ErrorAction Stop -WarningAction Stop }
        Get-Tree in | Should -Be 'bed-1.jpg', 'bed-2.jpg', 'bed.jpg', 'photo.jpg'
        (Get-FileHash in/bed.jpg).Hash | Should -Be (Get-FileHash $Slips).Hash
    }

    It 'does not replace a part that was edited after an earlier run' {
        Split-Scan in | Export-Image -Destination in -Force
        Edit-Image in/bed-1.jpg -Rotate 180 | Export-Image -Destination in -Force
        $edited = (Get-FileHash in/bed-1.jpg).Hash
        Split-Scan in | Export-Image -Destination in -Force -ErrorAction SilentlyContinue -ErrorVariable faults
        "$faults" | Should -BeLike "*bed.jpg': Its target *bed-1.jpg' is another source of this run*"
        Get-ErrorId $faults | Should -Be 'TargetCollision'
        (Get-FileHash in/bed-1.jpg).Hash | Should -Be $edited
    }

    It 'keeps the original of a bed with one paper, which its result replaces' {
        $bed = Import-Image $Slips
        $bed.Crop(0, 0, $bed.Width, [int]($bed.Height / 2)) | Export-Image one/half.png
        $original = (Get-FileHash one/half.png).Hash
        Import-Image one | Split-Scan | Export-Image -Destination one -Force
        Get-Tree one | Should -Be 'half.png', 'half.png_original'
        (Get-FileHash one/half.png_original).Hash | Should -Be $original
    }

    It 'writes only the part that is missing when a run is resumed' {
        Import-Image in | Split-Scan | Export-Image -Destination out
        $written = (Get-Item out/bed-1.jpg).LastWriteTimeUtc
        Remove-Item out/bed-2.jpg
        1..2 | ForEach-Object { Import-Image in | Split-Scan | Export-Image -Destination out -SkipExisting -ErrorAction Stop }
        Get-Tree out | Should -Be 'bed-1.jpg', 'bed-2.jpg', 'photo.jpg'
        (Get-Item out/bed-1.jpg).LastWriteTimeUtc | Should -Be $written
    }

    It "makes the parts of a PDF's page into pages of that PDF" {
        Import-Image in/bed.jpg | Export-Image bed.pdf
        Split-Scan bed.pdf | Export-Image -Destination out -ErrorAction Stop
        Get-Tree out | Should -Be 'bed.pdf'
        (Import-Image out/bed.pdf).Width | Should -Be (Split-Scan in/bed.jpg).Width
    }
}

Describe 'Optimize-Scan -Force' {
    It 'takes a photograph for a page' {
        $photo = Import-Image "$Repository/tests/pictures/samples/coffee.png"
        (Get-Outcome ($photo | Optimize-Scan)).Content | Should -Be 'Photograph'
        (Get-Outcome ($photo | Optimize-Scan -Force)).Content | Should -Be 'Page'
    }
}
