BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    $Crooked = "$Repository/tests/pictures/pages/crooked.jpg"

    function New-BlankPage {
        $samples = [byte[]]::new(600 * 850)
        [Array]::Fill($samples, [byte]238)
        [ImageFilters.RasterImage]::FromSamples(600, 850, 1, $samples) | Add-ImageNoise -Sigma 3 -Seed 1
    }

    function Get-Outcome([ImageFilters.RasterImage] $Image) { $Image.History.GetSteps()[-1].Parameters }
}
AfterAll { Set-Location $Repository }

Describe 'Optimize-Scan' {
    BeforeEach { Enter-Folder }

    It 'rights, straightens, crops and whitens a page, and says so' {
        $page, $said = (Edit-Image $Crooked -Rotate 180 | Optimize-Scan -Verbose 4>&1).Where({ $_ -is [ImageFilters.RasterImage] }, 'Split')
        $outcome = Get-Outcome $page[0]
        $outcome.Rotate, $outcome.Crop, $outcome.Whiten | Should -Be 180, $true, $true
        [Math]::Abs($outcome.Angle + 4) | Should -BeLessThan 0.15
        $page[0].GetPixel($page[0].Width - 15, $page[0].Height - 15) | Should -Be 255, 255, 255
        "$said" | Should -Match 'half a turn.*Straightened.*Whitened'
    }

    It 'takes only the steps that are named' {
        $given = Import-Image $Crooked
        $white = $given | Optimize-Scan -Step Whiten
        $white.Width, $white.Height, (Get-Outcome $white).Angle | Should -Be $given.Width, $given.Height, 0
        $outcome = Get-Outcome ($given | Optimize-Scan -Step Straighten, Crop)
        ($outcome.Angle -ne 0), $outcome.Crop, $outcome.Whiten | Should -Be $true, $true, $false
    }

    It 'gives back the same bytes for a photograph, and for a page that it has done' {
        $null = New-Item -ItemType Directory in
        Copy-Item "$Everyday/progressive.jpg" in
        Optimize-Scan $Crooked | Export-Image in/done.png
        Optimize-Scan in -RemoveBlank | Export-Image -Destination out
        foreach ($name in 'progressive.jpg', 'done.png') { (Get-FileHash "out/$name").Hash | Should -Be (Get-FileHash "in/$name").Hash }
    }

    It 'stores a black-and-white page from a JPEG at one bit a pixel: <_>' -ForEach 'png', 'tif' {
        Optimize-Scan $Crooked -Color BlackAndWhite | Export-Image "page.$_"
        (Get-ImageInfo "page.$_").BitDepth | Should -Be 1
    }

    It 'keeps the colours of a stamp with -Color Auto, and not with Gray' {
        (Optimize-Scan $Crooked -Color Auto).Channels | Should -Be 3
        (Optimize-Scan $Crooked -Color Gray).Channels | Should -Be 1
    }

    It 'leaves out a blank page only when told to, and names it without a warning' {
        (New-BlankPage), (Import-Image $Crooked) | Export-Image both.tif -Combine
        @(Optimize-Scan both.tif).Count | Should -Be 2
        $said = Optimize-Scan both.tif -RemoveBlank -Verbose 4>verbose.txt | Export-Image kept.tif 3>&1
        $said | Should -BeNullOrEmpty
        (Get-ImageInfo kept.tif).PageCount | Should -Be 1
        Get-Content -Raw verbose.txt | Should -Match 'both.tif, page 1: .*blank'
    }

    It 'reports a bad file and goes on' {
        Set-Content bad.jpg 'This is no picture.'
        $pages = @(Optimize-Scan bad.jpg, $Crooked -ErrorVariable failures -ErrorAction SilentlyContinue)
        $pages.Name | Should -Be 'crooked.jpg'
        "$failures" | Should -Match 'bad.jpg'
    }

    It 'refuses a step that it does not know' {
        { Optimize-Scan $Crooked -Step Polish } | Should -Throw '*Polish*'
    }
}
