BeforeAll {
    . "$PSScriptRoot/Support.ps1"

    # On Linux, another home gives a process an empty module path and its own list of repositories. Elsewhere these tests would install for the real user.
    function Invoke-AsNewUser([string] $Folder, [scriptblock] $Script, [string[]] $Arguments) {
        $saved = @{}
        try {
            foreach ($name in 'HOME', 'XDG_DATA_HOME', 'XDG_CONFIG_HOME', 'XDG_CACHE_HOME', 'PSModulePath') {
                $saved[$name] = (Get-Item "env:$name" -ErrorAction Ignore).Value
                Remove-Item "env:$name" -ErrorAction Ignore
            }
            $env:HOME = (New-Item -ItemType Directory -Force $Folder).FullName
            Invoke-InNewProcess $Script $Arguments
        }
        finally {
            Remove-Item env:HOME
            $saved.GetEnumerator() | Where-Object Value | ForEach-Object { Set-Item "env:$($_.Key)" $_.Value }
        }
    }

    $mainJob = {
        $ErrorActionPreference = 'Stop'
        $written = Import-Image ./photos -Recurse | Repair-Image | Set-ImageSize -Scale 0.5 | Export-ImageReport report.html -PassThru | Export-Image -Destination ./restored -PassThru
        Import-Image ./phone -ErrorAction SilentlyContinue -ErrorVariable faults | Repair-Image | Export-Image -Destination ./converted
        Import-Image ./scan.pdf | Optimize-Scan -Color BlackAndWhite | Export-Image ./clean.pdf
        $text = try { Get-ImageText ./table.png | ForEach-Object Text } catch { "$_" }
        @{
            Text     = $text
            Written  = @($written).Count
            Faults   = "$faults"
            Outside  = @([AppDomain]::CurrentDomain.GetAssemblies().Location -match 'ImageFilters\.|SimdCodecs|ImageSharp|Magick|PdfPig|Onnx|Skia' -notlike "$env:HOME/*")
            Synopsis = (Get-Help Repair-Image).Synopsis
            About    = "$(Get-Help about_ImageFilters)"
        } | ConvertTo-Json
    }

    function Assert-MainJob([string] $User, [switch] $LacksCompanion) {
        Enter-ExampleFolder
        Copy-Item "$Everyday/fax.tif", "$Everyday/lossless.webp" photos
        Copy-Item "$Repository/tests/pictures/phones/turned.heic" (New-Item -ItemType Directory phone)
        Copy-Item "$Repository/tests/pictures/pdf/scan.pdf", "$Repository/tests/pictures/text/table.png" .
        $run = Invoke-AsNewUser $User $mainJob | ConvertFrom-Json
        $run.Written | Should -Be 7
        Get-Tree restored | Should -Be (Get-Tree photos)
        (Import-Image clean.pdf).Info.BitDepth | Should -Be 1, 1
        $run.Outside | Should -BeNullOrEmpty -Because 'nothing may load from the checkout'
        $run.Synopsis | Should -BeLike 'Removes noise, JPEG damage*'
        $run.About | Should -BeLike '*Import-Image ./photos*'
        if ($LacksCompanion) {
            $run.Faults | Should -BeLike '*turned.heic*Install-PSResource ImageFilters.MoreFormats*'
            $run.Text | Should -BeLike '*Install-PSResource ImageFilters.Ocr*'
        }
        else {
            $run.Faults | Should -BeNullOrEmpty
            $run.Text | Should -BeLike 'Wholemeal bread*'
            (Measure-ImageQuality converted/turned.jpg -Reference "$Everyday/plain.png").Psnr | Should -BeGreaterThan 25
        }
    }

    $package, $companions = Invoke-Tool 'Build-Package.ps1' @{ Destination = "$TestDrive/feed" }
}
AfterAll { Set-Location $Repository }

Describe 'The package' {
    It 'holds the module and its notices, and nothing else' {
        Split-Path $package -Leaf | Should -Be "ImageFilters.$((Import-PowerShellDataFile $Manifest).ModuleVersion).nupkg"
        [IO.Compression.ZipFile]::ExtractToDirectory($package, "$TestDrive/unpacked")
        $files = (Get-Tree "$TestDrive/unpacked") -notmatch '^(_rels/|package/|\[Content_Types\]\.xml$|ImageFilters\.nuspec$)'
        $libraries, $own = $files.Where({ $_ -match '^module/bin/codecs/(?!ImageFilters)' }, 'Split')
        $own | Should -Be @(
            'ImageFilters.psd1', 'LICENSE', 'THIRD-PARTY-NOTICES.txt', 'en-US/ImageFilters.Cmdlets.dll-Help.xml', 'en-US/about_ImageFilters.help.txt', 'examples/Invoke-SharedBatch.ps1'
            'module/ImageFilters.Format.ps1xml', 'module/bin/ImageFilters.Cmdlets.dll', 'module/bin/ImageFilters.Core.dll', 'module/bin/codecs/ImageFilters.Codecs.dll')
        $noticed = [regex]::Matches((Get-Content -Raw "$TestDrive/unpacked/THIRD-PARTY-NOTICES.txt"), '\S+\.dll').Value
        $libraries | Split-Path -Leaf | Sort-Object | Should -Be ($noticed | Sort-Object)
    }

    It 'has the companion <_>, which holds its binaries and their notices' -ForEach ImageFilters.MoreFormats, ImageFilters.Ocr {
        $archive = [IO.Compression.ZipFile]::OpenRead(@($companions -like "*$_.*.nupkg")[0])
        $files = $archive.Entries.FullName -notmatch '^(_rels/|package/|\[Content_Types\]\.xml$)|(/|\.nuspec)$'
        $archive.Dispose()
        $files | Sort-Object | Should -Be (@(Get-Tree "$Repository/$_") + 'LICENSE' | Sort-Object)
    }

    It 'installs from a local repository, loads by itself and does the main job, on a HEIC and on text only with its companions' -Skip:(-not $IsLinux) {
        $install = {
            param([string] $Feed, [string] $Name)
            $ErrorActionPreference, $ProgressPreference = 'Stop', 'SilentlyContinue'
            if (Get-Module -ListAvailable $Name) { throw 'The module path is not empty.' }
            Register-PSResourceRepository -Name Local -Uri $Feed -Trusted -Force
            Install-PSResource $Name -Repository Local
        }
        Invoke-AsNewUser "$TestDrive/first" $install "$TestDrive/feed", ImageFilters
        Assert-MainJob "$TestDrive/first" -LacksCompanion
        Get-CompanionName | ForEach-Object { Invoke-AsNewUser "$TestDrive/first" $install "$TestDrive/feed", $_ }
        Assert-MainJob "$TestDrive/first"
    }

    It 'is installed by the Install task, twice over, with no repository left behind' -Skip:(-not $IsLinux) {
        $left = Invoke-AsNewUser "$TestDrive/second" -Arguments "$Repository/tools/Install-Package.ps1" {
            param($Task)
            $null = (& $Task), (& $Task)
            (Get-PSResourceRepository).Name
        }
        @($left) -like 'imagefilters*' | Should -BeNullOrEmpty
        Assert-MainJob "$TestDrive/second"
    }

    It 'is refused by a PowerShell that is too old, before any binary loads' {
        (Import-PowerShellDataFile $Manifest).PowerShellVersion | Should -Be '7.6'

        # The same manifest, asking for a version that this PowerShell is too old for, with no binary beside it.
        Enter-Folder
        (Get-Content -Raw $Manifest).Replace("'7.6'", "'99.0'") | Set-Content ImageFilters.psd1
        Invoke-InNewProcess { Import-Module ./ImageFilters.psd1 2>$null; $Error.FullyQualifiedErrorId } | Should -BeLike 'Modules_InsufficientPowerShellVersion,*'
    }
}
