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
        function Get-Box([int] $View) { Invoke-Script "return document.querySelectorAll('.view')[$View].getBoundingClientRect()" }

        # The share of a view that shows the original, as painted: the original is grain, and the result is smooth.
        function Get-ShareShown([int] $View) {
            $box = Get-Box $View
            [IO.File]::WriteAllBytes("$TestDrive/shot.png", [Convert]::FromBase64String((Invoke-Browser $browser '/screenshot')))
            $shot = Import-Image "$TestDrive/shot.png"
            $strips = 0..9 | ForEach-Object { $shot.Crop($box.x + ($_ + 0.25) * $box.width / 10, $box.y + 20, $box.width / 20, 200) }
            @($strips | Where-Object { ($_.GetSamples() | Where-Object { $_ -lt 255 } | Measure-Object -StandardDeviation).StandardDeviation -gt 15 }).Count / 10
        }

        Enter-Folder
        $name = $IsWindows ? "a&amp;b 'c' 写真.png" : "<img src=x onerror=document.title=1>`"'&amp; <!-- 写真.png"
        [ImageFilters.RasterImage]::FromSamples(256, 256, 1, [byte[]](, 128 * 65536)) | Add-ImageNoise -Sigma 35 -Seed 1 | Export-Image "in/$name"
        Add-ImageNoise in -Blur 5 -Sigma 0 | Export-ImageReport report.html
        $page = [uri]::new((Convert-Path report.html), [UriKind]::Absolute).AbsoluteUri
        $browser = Start-Browser "$TestDrive/profile"
    }
    BeforeEach { $null = Invoke-Browser $browser '/url' @{ url = $page } }
    AfterAll {
        Stop-Browser $browser
        Set-Location $Repository
    }

    It 'shows a file name as text, and loads nothing' {
        Invoke-Script 'return document.querySelector("h2").textContent' | Should -BeExactly $name
        (Invoke-Script 'return document.querySelector("input").ariaLabel').StartsWith($name) | Should -BeTrue
        Invoke-Script 'return document.title' | Should -Be 'Before and after'
        Invoke-Script 'return [...document.querySelectorAll("[src], [href]")].map(node => node.src.slice(0, 15))' | Should -Be (, 'data:image/jpeg' * 4)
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
        Send-Key (, $tab + , $left * 20)
        Get-ShareShown 0 | Should -Be 0.3
        Send-Key $tab, $end
        Get-ShareShown 1 | Should -Be 1
    }
}
