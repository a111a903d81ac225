BeforeDiscovery {
    . "$PSScriptRoot/Support.ps1"
    $hasBrowser = (Test-Tool chromium) -and (Test-Tool chromedriver)
}

Describe 'The report in a browser' -Skip:(-not $hasBrowser) {
    BeforeAll {
        . "$PSScriptRoot/Support.ps1"
        . "$PSScriptRoot/Servers.ps1"
        function Invoke-Script([string] $Script) { Invoke-Browser $browser '/execute/sync' @{ script = $Script; args = @() } }
        function Invoke-Input([string] $Device, [hashtable[]] $Actions) { $null = Invoke-Browser $browser '/actions' @{ actions = @(@{ type = $Device; id = $Device; actions = $Actions }) } }
        function Send-Key([int[]] $Codes) { Invoke-Input key ($Codes | ForEach-Object { @{ type = 'keyDown'; value = "$([char]$_)" }, @{ type = 'keyUp'; value = "$([char]$_)" } }) }
        function Get-All([string] $Selector, [string] $Value) { Invoke-Script "return [...document.querySelectorAll('$Selector')].map(node => $Value)" }
        function Use-Element([string] $Selector, [string] $Action, [hashtable] $Body = @{}) {
            $element = Invoke-Browser $browser '/element' @{ using = 'css selector'; value = $Selector }
            $null = Invoke-Browser $browser "/element/$($element.PSObject.Properties.Value)/$Action" $Body
        }
        function Get-Screenshot { , [Convert]::FromBase64String((Invoke-Browser $browser '/screenshot')) | Import-Image }
        function Set-Screen([int] $Width, [int] $Height) {
            $metrics = @{ width = $Width; height = $Height; deviceScaleFactor = 1; mobile = $Width -lt 500 }
            $null = Invoke-Browser $browser '/goog/cdp/execute' @{ cmd = 'Emulation.setDeviceMetricsOverride'; params = $metrics }
        }
        function Open-Page([string] $Name) { $null = Invoke-Browser $browser '/url' @{ url = [uri]::new((Convert-Path $Name), [UriKind]::Absolute).AbsoluteUri } }

        # The names in the table, which the entries below must follow.
        function Get-Listed {
            $rows = Get-All 'tbody tr:has(a):not([hidden]) a' 'node.textContent'
            Get-All 'article:not([hidden]) h2' 'node.textContent' | Should -Be $rows
            $rows
        }
        function Get-Box([int] $View) { Invoke-Script "return document.querySelectorAll('.view')[$View].getBoundingClientRect()" }

        # The share of a view that shows the original, as painted: the original is grain, and the result is smooth.
        function Get-ShareShown([int] $View) {
            $box, $shot = (Get-Box $View), (Get-Screenshot)
            $strips = 0..9 | ForEach-Object { $shot.Crop($box.x + ($_ + 0.25) * $box.width / 10, $box.y + 20, $box.width / 20, 200) }
            @($strips | Where-Object { ($_.GetSamples() | Where-Object { $_ -lt 255 } | Measure-Object -StandardDeviation).StandardDeviation -gt 15 }).Count / 10
        }

        Enter-Folder
        $name = $IsWindows ? "a&amp;b 'c' 写真.png" : "<img src=x onerror=document.title=1>`"'&amp; <!-- 写真.png"
        [ImageFilters.RasterImage]::FromSamples(256, 256, 1, [byte[]](, 128 * 65536)) | Add-ImageNoise -Sigma 35 -Seed 1 | Export-Image "in/$name"
        Add-ImageNoise in -Blur 5 -Sigma 0 | Export-ImageReport report.html
        $flat = [ImageFilters.RasterImage]::FromSamples(300, 280, 1, [byte[]](, 128 * 84000))
        foreach ($picture in @{ 'b2' = 5; 'b10' = 30; "A$('_long' * 20)" = 12 }.GetEnumerator()) {
            $flat | Add-ImageNoise -Sigma $picture.Value -Seed 1 | Export-Image "many/$($picture.Key).png"
        }
        Import-Image many | ForEach-Object { $_.Name -like 'b10*' ? $_ : ($_ | Invoke-ClassicFilter -Method Mean) } | Export-ImageReport many.html
        $long = "A$('_long' * 20).png"
        $browser = Start-Browser "$TestDrive/profile"
    }
    BeforeEach {
        Set-Screen 1280 900
        Open-Page report.html
    }
    AfterAll {
        Stop-Browser $browser
        Set-Location $Repository
    }

    It 'shows a file name as text, and loads nothing' {
        Invoke-Script 'return document.querySelector("h2").textContent' | Should -BeExactly $name
        (Invoke-Script 'return document.querySelector(".view input").ariaLabel').StartsWith($name) | Should -BeTrue
        Invoke-Script 'return document.title' | Should -Be 'Before and after'
        Invoke-Script 'return document.querySelector("tbody a").textContent' | Should -BeExactly $name
        Get-All '[src]' 'node.src.slice(0, 15)' | Should -Be (, 'data:image/jpeg' * 4)
        Get-All '[href]' 'node.getAttribute("href")' | Should -Be '#picture-1', '#overview'
    }

    It 'moves one divider with the mouse' {
        Get-ShareShown 1 | Should -Be 0.5
        $box = Get-Box 1
        $middle, $right = 0.5, 0.8 | ForEach-Object { @{ type = 'pointerMove'; x = [int]($box.x + $_ * $box.width); y = [int]($box.y + 40) } }
        Invoke-Input pointer $middle, @{ type = 'pointerDown'; button = 0 }, $right, @{ type = 'pointerUp'; button = 0 }
        Get-ShareShown 1 | Should -Be 0.8
        Get-ShareShown 0 | Should -Be 0.5
    }

    It 'moves one divider with the keyboard' {
        $tab, $end, $left = 0xE004, 0xE010, 0xE012
        $null = Invoke-Script 'document.querySelector("tbody a").focus()'
        Send-Key (, $tab + , $left * 20)
        Get-ShareShown 0 | Should -Be 0.3
        Send-Key $tab, $end
        Get-ShareShown 1 | Should -Be 1
    }

    It 'has the most changed on top, and sorts by name, noise and change' {
        Open-Page many.html
        Get-Listed | Should -Be $long, 'b2.png', 'b10.png'
        Use-Element '[data-key=noise] button' click
        Get-Listed | Should -Be 'b10.png', $long, 'b2.png'
        Use-Element '[data-key=name] button' click
        Get-Listed | Should -Be $long, 'b2.png', 'b10.png'
        Use-Element '[data-key=name] button' click
        Get-Listed | Should -Be 'b10.png', 'b2.png', $long
        Use-Element '[data-key=change] button' click
        Get-Listed | Should -Be $long, 'b2.png', 'b10.png'
    }

    It 'filters by <Field>' -ForEach @(
        @{ Field = 'name'; Text = 'B'; Hidden = 'A*' }
        @{ Field = 'noise'; Text = '8'; Hidden = 'b2*' }
        @{ Field = 'change'; Text = '0.5'; Hidden = 'b10*' }
    ) {
        Open-Page many.html
        Use-Element "#$Field" value @{ text = $Text }
        Get-Listed | Should -Be (($long, 'b2.png', 'b10.png') -notlike $Hidden)
        Get-All output 'node.value' | Should -Be '2 of 3 shown'
    }

    It 'shows a crop at 200% with square pixels, on a screen <_> wide' -ForEach 1280, 375 {
        Set-Screen $_ 900
        Open-Page many.html
        Use-Element 'article input[type=checkbox]' click
        $null = Invoke-Script 'document.querySelectorAll(".view")[1].scrollIntoView({ block: "center" })'
        $box = Get-Box 1
        $box.height | Should -Be 512

        # Of the steps from one pixel to the next, across and down, every other one is none.
        $shot = Get-Screenshot
        foreach ($line in $shot.Crop($box.x + 20, $box.y + 20, 41, 1), $shot.Crop($box.x + 20, $box.y + 20, 1, 41)) {
            $levels = $line.GetSamples()
            $steps = @(1..40 | Where-Object { $levels[$_ * $line.Channels] -ne $levels[($_ - 1) * $line.Channels] })
            $steps.Count | Should -BeGreaterThan 15
            @($steps | Group-Object { $_ % 2 }).Count | Should -Be 1
        }
        Invoke-Script 'return document.documentElement.scrollWidth' | Should -BeLessOrEqual $_
        Get-All '.list' 'node.scrollWidth - node.clientWidth' | Should -Be 0
    }
}
