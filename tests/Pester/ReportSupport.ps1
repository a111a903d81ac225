# Reads a report as a file, and drives it in the browser that $browser names.

function Get-ReportIndex([string] $Page = 'report.html') {
    [regex]::Match((Get-Content -Raw -LiteralPath $Page), 'type="application/json">(.*)</script>').Groups[1].Value | ConvertFrom-Json
}

function Get-ReportRow([string] $Page = 'report.html') { (Get-ReportIndex $Page).rows }

# The bytes of the pictures in a page, by their ids.
function Get-ReportPicture([string] $Page = 'report.html') {
    $pictures = @{}
    foreach ($match in [regex]::Matches((Get-Content -Raw -LiteralPath $Page), 'id="picture-(\d+)" value="data:[^,]+,([^"]+)"')) {
        $pictures[[long]$match.Groups[1].Value] = [Convert]::FromBase64String($match.Groups[2].Value)
    }
    $pictures
}

# The layers of one side of a row, each with its Image.
function Get-ReportLayer([pscustomobject] $Row, [switch] $Before, [string] $Page = 'report.html') {
    $pictures = Get-ReportPicture $Page
    $Row.layers | Where-Object isBefore -eq $Before.IsPresent |
        Select-Object *, @{ Name = 'Image'; Expression = { , $pictures[$_.id] | Import-Image } }
}

function Get-Psnr([ImageFilters.RasterImage] $Image, [object] $Reference) { ($Image | Measure-ImageQuality -Reference $Reference).Psnr }

function Invoke-Script([string] $Script) { Invoke-Browser $browser '/execute/sync' @{ script = $Script; args = @() } }

function Invoke-DevTools([string] $Command, [hashtable] $Parameters) {
    $null = Invoke-Browser $browser '/goog/cdp/execute' @{ cmd = $Command; params = $Parameters }
}

# A narrow screen is a phone's, with touch.
function Set-Screen([int] $Width, [int] $Height) {
    $isPhone = $Width -lt 500
    Invoke-DevTools Emulation.setDeviceMetricsOverride @{ width = $Width; height = $Height; deviceScaleFactor = 1; mobile = $isPhone }
    Invoke-DevTools Emulation.setTouchEmulationEnabled @{ enabled = $isPhone }
}

# Opens a page as for the first time.
function Open-Page([string] $Name) {
    $null = Invoke-Browser $browser '/url' @{ url = 'about:blank' }
    Invoke-DevTools Storage.clearDataForOrigin @{ origin = 'file://'; storageTypes = 'local_storage' }
    $null = Invoke-Browser $browser '/url' @{ url = [uri]::new((Convert-Path -LiteralPath $Name), [UriKind]::Absolute).AbsoluteUri }
}

function Update-Page { $null = Invoke-Browser $browser '/refresh' @{} }

# Returns once the images have been decoded, and the page has been painted.
function Wait-Paint {
    $null = Invoke-Script @'
        const frame = () => new Promise(requestAnimationFrame);
        return Promise.allSettled([...document.images].map(image => image.decode())).then(frame).then(frame);
'@
}

function Get-All([string] $Selector, [string] $Value = 'node.textContent') {
    Invoke-Script "return [...document.querySelectorAll('$Selector')].filter(node => node.checkVisibility()).map(node => $Value)"
}

function Get-Box([string] $Selector) { Invoke-Script "return document.querySelector('$Selector').getBoundingClientRect()" }

function Get-Screenshot {
    Wait-Paint
    , [Convert]::FromBase64String((Invoke-Browser $browser '/screenshot')) | Import-Image
}

function Use-Element([string] $Selector, [string] $Action = 'click', [hashtable] $Body = @{}) {
    $element = Invoke-Browser $browser '/element' @{ using = 'css selector'; value = $Selector }
    $null = Invoke-Browser $browser "/element/$($element.PSObject.Properties.Value)/$Action" $Body
}

function Invoke-Input([hashtable[]] $Devices) { $null = Invoke-Browser $browser '/actions' @{ actions = $Devices } }

$Keys = @{ Tab = "`u{E004}"; Enter = "`u{E007}"; Escape = "`u{E00C}"; Left = "`u{E012}"; Right = "`u{E014}"; Down = "`u{E015}" }

function Send-Key([string] $Text) {
    $strokes = $Text.ToCharArray() | ForEach-Object { @{ type = 'keyDown'; value = "$_" }, @{ type = 'keyUp'; value = "$_" } }
    Invoke-Input @{ type = 'key'; id = 'keyboard'; actions = $strokes }
}

# Presses pointers down together, and moves them. Each path is x and y at its start, and x and y at its end.
function Invoke-Drag([ValidateSet('mouse', 'touch')] [string] $Kind, [int[][]] $Paths) {
    $devices = foreach ($path in $Paths) {
        $steps = @(
            @{ type = 'pointerMove'; x = $path[0]; y = $path[1] }
            @{ type = 'pointerDown'; button = 0 }
            @{ type = 'pointerMove'; x = $path[2]; y = $path[3] }
            @{ type = 'pointerUp'; button = 0 }
        )
        @{ type = 'pointer'; id = "$Kind $($Paths.IndexOf($path))"; parameters = @{ pointerType = $Kind }; actions = $steps }
    }
    Invoke-Input $devices
}

function Invoke-Tap([string] $Selector) {
    $null = Invoke-Script "document.querySelector('$Selector').scrollIntoView({ block: 'nearest' })"
    $box = Get-Box $Selector
    [int[]] $middle = ($box.x + $box.width / 2), ($box.y + $box.height / 2)
    Invoke-Drag touch (, [int[]]($middle + $middle))
    Wait-Paint
}

# Presses the page's button, and waits for skip.csv in the current folder.
function Save-Marks {
    Remove-Item skip.csv -ErrorAction Ignore
    Invoke-DevTools Browser.setDownloadBehavior @{ behavior = 'allow'; downloadPath = "$PWD" }
    Use-Element '#save'
    $deadline = [datetime]::UtcNow.AddSeconds(60)
    while (-not (Get-Item skip.csv -ErrorAction Ignore).Length -and [datetime]::UtcNow -lt $deadline) { Start-Sleep -Milliseconds 50 }
}
