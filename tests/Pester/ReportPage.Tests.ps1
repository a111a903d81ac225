BeforeDiscovery {
    . "$PSScriptRoot/Support.ps1"
    $hasBrowser = (Test-Tool chromium) -and (Test-Tool chromedriver)
}

Describe 'The report in a browser' -Skip:(-not $hasBrowser) {
    BeforeAll {
        . "$PSScriptRoot/Support.ps1"
        . "$PSScriptRoot/Servers.ps1"
        . "$PSScriptRoot/ReportSupport.ps1"

        function Get-Listed { Get-All '#rows .name' }
        function Open-Row([int] $Number = 1) { Use-Element "#rows li:nth-child($Number) .open" }
        function Get-Middle {
            $box = Get-Box '#stage'
            [int]($box.x + [Math]::Floor($box.width / 2)), [int]($box.y + [Math]::Floor($box.height / 2))
        }

        # The PSNR of a square of the screen, beside the stage's middle, against a picture whose point (X, Y) should be in that middle.
        function Get-Likeness([ImageFilters.RasterImage] $Picture, [int] $X, [int] $Y, [int] $Offset) {
            $box, $shot = (Get-Box '#stage'), (Get-Screenshot)
            $left = $box.x + [Math]::Ceiling([int]$box.width / 2) + $Offset
            $top = [Math]::Round($box.y) + [Math]::Ceiling([int]$box.height / 2)
            $green = [byte[]]::new(64 * 64)
            $samples = $shot.Crop($left, $top, 64, 64).GetSamples()
            0..4095 | ForEach-Object { $green[$_] = $samples[$_ * $shot.Channels + 1] }
            Get-Psnr ([ImageFilters.RasterImage]::FromSamples(64, 64, 1, $green)) $Picture.Crop($X + $Offset, $Y, 64, 64)
        }
        function Assert-BothSidesAt([int] $X, [int] $Y) {
            Get-Likeness $original $X $Y -90 | Should -BeGreaterThan 32
            Get-Likeness $result $X $Y 26 | Should -BeGreaterThan 32
        }

        # The original is grain and the result is blurred, so a place that is one pixel off, or the wrong side, is far from both.
        Enter-Folder
        $folder, $grain = $PWD, [byte[]]::new(1600 * 1200)
        [Random]::new(1).NextBytes($grain)
        $original = [ImageFilters.RasterImage]::FromSamples(1600, 1200, 1, $grain)
        $result = $original | Add-ImageNoise -Blur 1 -Sigma 0
        $result | Export-ImageReport one.html

        $odd = $IsWindows ? "=a&amp;b, 'c'; 写真.png" : "=<img src=x onerror=document.title=1>`"', &amp;; <!--`n<script> 写真.png"
        $null = New-Item -ItemType Directory many
        $flat = [ImageFilters.RasterImage]::FromSamples(64, 48, 1, [byte[]](, 128 * 3072))
        1..70 | ForEach-Object { $flat | Export-Image "many/b$_.png" }
        $flat | Export-Image "many/$odd"
        $flat | Export-Image "many/A$('_long' * 20).webp"
        Copy-Item "$Everyday/cut-short.jpg" many
        Import-Image many -ErrorAction Ignore |
            ForEach-Object { $_.Name -like 'b*' ? $_ : ($_ | Add-ImageNoise -Sigma $_.Name.Length -Seed 1) } |
            Export-ImageReport many.html
        $long = "A$('_long' * 20).webp"
        $browser = Start-Browser "$TestDrive/profile"
    }
    BeforeEach { Set-Location $folder }
    AfterEach {
        # The console shows a script's errors, and what the page's policy has refused. One test deletes pictures.
        $console = Invoke-Browser $browser '/se/log' @{ type = 'browser' }
        $console | Where-Object message -NotMatch 'ERR_FILE_NOT_FOUND' | Should -BeNullOrEmpty
    }
    AfterAll {
        Stop-Browser $browser
        Set-Location $Repository
    }

    Context 'on a desktop' {
        BeforeAll { Set-Screen 1280 900 }

        It 'counts, filters and sorts, and shows names as text' {
            Open-Page many.html
            Get-All '#kinds button' | Should -Be '73 in all', '1 failed', '2 changed', '70 left as they are', '0 marked to skip'
            (Get-Listed)[0..3] | Should -BeExactly 'cut-short.jpg', $long, $odd, 'b1.png'
            (Get-All .remark)[0] | Should -BeLike '*truncated*'
            Invoke-Script 'return document.title' | Should -Be 'Before and after'
            Get-All '[src]' 'node.src.slice(0, 11)' | Sort-Object -Unique | Should -Be 'data:image/'

            Use-Element '#filter' value @{ text = '*.WEBP ' }
            Get-Listed | Should -Be $long
            Use-Element '#filter' clear
            Use-Element '#filter' value @{ text = 'b*7.p?g' }
            Use-Element '#order [value=name]'
            Get-Listed | Should -Be (7, 17, 27, 37, 47, 57, 67).ForEach({ "b$_.png" })
            Use-Element '#kinds [value=failed]'
            Get-All '#shown' | Should -Be '0 of 73 shown'
        }

        It 'reaches any place at 100% by keyboard' {
            Open-Page one.html
            $null = Invoke-Script 'document.querySelector("#order").focus()'
            Send-Key "$($Keys.Tab)$($Keys.Enter)1$($Keys.Right * 7)$($Keys.Down * 5)"
            Assert-BothSidesAt 1500 1100
            Send-Key b
            Get-Likeness $original 1500 1100 26 | Should -BeGreaterThan 32
            Use-Element '#modes [value=split]'
            Use-Element '#divider' value @{ text = $Keys.Left * 3 }
            Get-Likeness $result 1500 1100 -90 | Should -BeGreaterThan 32
            Send-Key "s$($Keys.Escape)"
            Get-All dialog | Should -BeNullOrEmpty
        }

        It 'reaches any place by mouse, and shows it at 200% with square pixels' {
            Open-Page one.html
            Open-Row
            Use-Element '#actual'
            $x, $y = Get-Middle
            Invoke-Drag mouse (, (($x - 400), ($y - 300), ($x + 200), ($y + 200)))
            Assert-BothSidesAt 200 100
            Invoke-Drag mouse (, ($x, $y, ($x + 200), $y))
            Get-Likeness $original 200 100 26 | Should -BeGreaterThan 32

            Invoke-Input @{ type = 'wheel'; id = 'wheel'; actions = @(@{ type = 'scroll'; x = $x; y = $y; deltaX = 0; deltaY = -300 }) }
            $shot = Get-Screenshot
            Get-All '#zoom' | Should -Be '200%'

            # Of the steps from one pixel to the next, across and down, every other one is none.
            foreach ($line in $shot.Crop($x, $y, 41, 1), $shot.Crop($x, $y, 1, 41)) {
                $levels = $line.GetSamples()
                $steps = @(1..40 | Where-Object { $levels[$_ * $line.Channels] -ne $levels[($_ - 1) * $line.Channels] })
                $steps.Count | Should -BeGreaterThan 15
                @($steps | Group-Object { $_ % 2 }).Count | Should -Be 1
            }
        }

        It 'shows what a crop removed at 100%' {
            $original | Edit-Image -Rotate 90 -Crop 0, 0, 300, 200 | Export-ImageReport cropped.html
            Open-Page cropped.html
            Open-Row
            Use-Element '#modes [value=original]'
            Send-Key "1$($Keys.Right * 6)"
            Get-Likeness $original 1400 600 0 | Should -BeGreaterThan 32
        }

        It 'lines the two sides up after <Change>' -ForEach @(
            @{ Change = 'an enlargement'; Step = { $input | Resize-BestNeighbor -Factor 3 -Interpolation Bicubic -Beta 0 } }
            @{ Change = 'a zoom and a crop'; Step = { ($input | Set-ImageSize -Scale 2 -Resampler Bicubic).Crop(301, 151, 500, 400) } }
            @{ Change = 'a turn and a reduction'; Step = { $input | Edit-Image -Rotate 90 -Flip Vertical | Set-ImageSize -Scale 0.7 } }
            @{ Change = 'a tilt and a reduction'; Step = { $input | Edit-Image -Rotate 8 -Background Black | Set-ImageSize -Scale 0.7 } }
            @{ Change = 'a crop and a tilt'; Step = { $input | Edit-Image -Crop 150, 100, 300, 200 | Edit-Image -Rotate -100 } }
        ) {
            Import-Image "$Samples/coffee.png" | & $Step | Export-ImageReport moved.html -Force
            Open-Page moved.html
            Open-Row
            $x, $y = Get-Middle
            $before, $after = '1b', 'b' | ForEach-Object {
                Send-Key $_
                (Get-Screenshot).Crop($x - 60, $y - 60, 120, 120)
            }
            Get-Psnr $before $after | Should -BeGreaterThan 30
            Get-PixelHash $before | Should -Not -Be (Get-PixelHash $after)
        }

        It 'says where full detail does not fit, and finds it in a folder' {
            $result | Export-ImageReport small.html -MaxBytes 1MB
            Open-Page small.html
            Get-All '#notices p' | Should -BeLike '*1 of the 1 picture did not fit*1 MB*-FullDetail*'
            Open-Row
            Get-All '#detail' | Should -BeLike '*shown reduced*'
            Use-Element '#spots button'
            $spot = (Get-ReportRow small.html).view.spots[0]
            Assert-BothSidesAt $spot.x $spot.y

            $result | Export-ImageReport 'a #1 50%.html' -MaxBytes 1MB -FullDetail
            Open-Page 'a #1 50%.html'
            Get-All '#notices p' | Should -BeNullOrEmpty
            Open-Row
            Send-Key 1
            Assert-BothSidesAt 800 600
            Remove-Item 'a #1 50%_files' -Recurse
            Update-Page
            Wait-Paint
            Get-All '#detail' | Should -BeLike '*must stay beside the page*'
        }

        It 'saves marks that Import-Image obeys, whatever their characters' {
            Open-Page many.html
            1, 3, 4, 4, 5 | ForEach-Object { Use-Element "#rows li:nth-child($_) input" }
            Save-Marks
            $marked = 'cut-short.jpg', $odd, 'b10.png'
            (Import-Csv skip.csv).Path | Sort-Object | Should -Be ($marked.ForEach({ Join-Path $PWD many $_ }) | Sort-Object)
            $read = (Import-Image many -SkipListedIn skip.csv -WarningAction Stop -ErrorAction Stop).Name
            $read | Should -HaveCount 70
            $read | Where-Object { $_ -in $marked } | Should -BeNullOrEmpty
        }

        It 'follows the recipe from report to final run' {
            Enter-ExampleFolder
            $makeReport, $finalRun = (Get-Example docs/report.md 'From report to final run').Ast.EndBlock.Statements[1, 2]
            & ([scriptblock]::Create($makeReport))
            Open-Page report.html
            $name = (Get-Listed)[0]
            Use-Element '#rows input'
            Save-Marks
            & ([scriptblock]::Create($finalRun))
            Get-Tree restored | Should -Be (Get-Tree photos | Where-Object { $_ -ne $name })
            Get-Tree restored | Should -HaveCount 4
        }

        It 'marks all pages of a file together' {
            Invoke-GMS3Filter "$Everyday/pages.tif" | Export-ImageReport pages.html
            Open-Page pages.html
            Use-Element '#rows input'
            Get-All '#rows input' 'node.checked' | Should -Be (, $true * (Get-ImageInfo "$Everyday/pages.tif").PageCount)
            Get-All '#marks-help' | Should -BeLike '1 file marked*'
        }
    }

    Context 'on a phone' {
        BeforeAll { Set-Screen 375 740 }

        It 'pinches and drags to any place, and moves the divider only by its grip' {
            Open-Page one.html
            Invoke-Tap '.open'
            $x, $y = Get-Middle
            Get-All '#zoom' | Should -Be '23%'
            Invoke-Drag touch (($x - 40), $y, ($x - 160), $y), (($x + 40), $y, ($x + 160), $y)
            Wait-Paint
            Get-All '#zoom' | Should -Be '94%'

            '#fit', '#actual' | ForEach-Object { Invoke-Tap $_ }
            Invoke-Drag touch (, (($x + 150), ($y + 100), ($x - 150), ($y - 100)))
            Invoke-Drag touch (, (100, 720, 120, 600))
            Assert-BothSidesAt 1100 800
            Invoke-Drag touch (, ($x, $y, ($x + 150), $y))
            Get-Likeness $original 1100 800 26 | Should -BeGreaterThan 32
        }

        It 'shows what was done, within the width of the screen' {
            Open-Page many.html
            (Get-All '#rows .brief')[1] | Should -Be 'spoilt on purpose'
            Invoke-Script 'return document.documentElement.scrollWidth' | Should -Be 375
            Invoke-Tap '#rows li:nth-child(2) .open'
            Get-All '#account p' | Select-Object -First 1 | Should -BeLike 'Add-ImageNoise: Added*'
            Get-All 'dialog, dialog > :not(#stage)' 'node.scrollWidth' | Should -BeLessOrEqual 375
            (Get-Box '#brief').bottom | Should -BeLessThan 740
        }

        It 'keeps the marks, the filter and the place across a reload' {
            Open-Page many.html
            Use-Element '#filter' value @{ text = '.png' }
            $null = Invoke-Script 'document.querySelector("#more").click()'
            Invoke-Tap '#rows li:nth-child(60) .skip'
            $name, $top = (Get-Listed)[59], (Get-Box '#rows li:nth-child(60)').y
            Update-Page
            Get-All '#filter' 'node.value' | Should -Be '.png'
            Get-All 'li:has(:checked) .name' | Should -Be $name
            (Get-Box '#rows li:nth-child(60)').y | Should -Be $top

            '#rows li:nth-child(60) .open', '#next', '#in', '#in' | ForEach-Object { Invoke-Tap $_ }
            $place = Get-All '#title, #position, #zoom'
            $place[1..2] | Should -Be '61 of 71', '400%'
            Update-Page
            Get-All '#title, #position, #zoom' | Should -Be $place
        }
    }
}
