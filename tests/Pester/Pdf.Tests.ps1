BeforeDiscovery { . "$PSScriptRoot/Support.ps1" }
BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    $Pdfs = Join-Path $Repository 'tests/pictures/pdf'
}
AfterAll { Set-Location $Repository }

# These need no other program, and so run under Wine too.
Describe 'Scanned PDFs' {
    BeforeEach {
        Enter-Folder
        Copy-Item "$Pdfs/*.pdf" (New-Item -ItemType Directory inbox)
    }

    It 'are described, and split into pictures' {
        $info = Get-ImageInfo inbox/scan.pdf
        $info.Format, $info.Width, $info.Height, $info.PageCount, $info.Dpi, $info.JpegQuality | Should -Be 'PDF', 583, 827, 2, 100, 60
        Import-Image inbox/scan.pdf, inbox/codings.pdf | Export-Image -Destination pages -Format Png
        Get-Tree pages | Should -HaveCount 6
        (Get-ImageInfo pages/scan*).Dpi | Should -Be 100, 100
    }

    It 'are cleaned into an archive, with one warning for the typed page and without the blank one' {
        Import-Image inbox/scan.pdf, inbox/mixed.pdf -WarningVariable reading 3>$null | Optimize-Scan -RemoveBlank -Color BlackAndWhite |
            Export-Image -Destination archive -WarningAction Stop
        "$reading" | Should -BeLike '*mixed.pdf*Page 2 is not a single scanned picture*'
        (Get-ImageInfo archive/mixed.pdf, archive/scan.pdf).ForEach({ $_.PageCount, $_.BitDepth }) | Should -Be 2, 1, 2, 1
    }

    It 'are combined with other pictures, in order' {
        $pictures = Import-Image "$Everyday/phone.jpg" | ForEach-Object { $_; Import-Image inbox/scan.pdf; Import-Image "$Everyday/fax.tif" }
        $pictures | Export-Image all.pdf -Combine
        Import-Image all.pdf | ForEach-Object { Get-PixelHash $_ } | Should -Be $pictures.ForEach({ Get-PixelHash $_ })
    }

    It 'are replaced in place, and then known as done' {
        Import-Image inbox/scan.pdf -SkipExistingIn inbox | Optimize-Scan | Export-Image -Destination inbox -Force
        $once = (Get-FileHash inbox/scan.pdf).Hash
        Import-Image inbox/scan.pdf -SkipExistingIn inbox | Edit-Image -Rotate 90 | Export-Image -Destination inbox -Force
        (Get-FileHash inbox/scan.pdf).Hash | Should -Be $once
        $once | Should -Not -Be (Get-FileHash "$Pdfs/scan.pdf").Hash
        [IO.File]::ReadAllText("$PWD/inbox/scan.pdf") | Should -Match 'imagefilters:WrittenInPlace'
        Get-Tree inbox | Should -Be 'codings.pdf', 'mixed.pdf', 'scan.pdf'
    }

    It 'come and go as bytes' {
        $bytes = Import-Image -InputObject ([IO.File]::ReadAllBytes("$Pdfs/scan.pdf")) | Set-ImageSize -Scale 0.5 | Export-Image -AsByteArray
        (Import-Image -InputObject $bytes).ForEach({ $_.Page, [Math]::Round($_.Info.Dpi) }) | Should -Be 1, 50, 2, 50
    }

    It 'are read as they are needed when they are large, and can still be replaced' {
        $noise = [byte[]]::new(3 * 2000 * 2000)
        [Random]::new(1).NextBytes($noise)
        $picture = [ImageFilters.RasterImage]::FromSamples(2000, 2000, 3, $noise)
        $picture, $picture, $picture | Export-Image large.pdf -Combine
        (Get-Item large.pdf).Length | Should -BeGreaterThan 32MB
        Import-Image large.pdf | ForEach-Object { $_.Page -eq 2 ? $_ : $_.Crop(0, 0, 9, 9) } | Export-Image large.pdf -Force
        (Import-Image large.pdf).Width | Should -Be 9, 2000, 9
    }

    It 'load their libraries only when a page needs one' {
        Invoke-InNewProcess -Arguments $Manifest, "$Pdfs/scan.pdf", "$Pdfs/codings.pdf" {
            param($Manifest, $Picture, $Pdf)
            Import-Module $Manifest
            function Get-Context { [Runtime.Loader.AssemblyLoadContext]::All.Where({ $_.Assemblies.FullName -match 'PdfPig|Jbig2|Jpeg2000' }).Name }
            $null = Import-Image $Picture | Export-Image -AsByteArray
            "before: $(Get-Context)"
            $null = Import-Image $Pdf
            "after: $(Get-Context)"
        } | Should -Be 'before: ', 'after: ImageFilters'
    }

    It 'end in pictures or in one error when they are damaged, within caps on time and memory' {
        $rounds = [int]($env:IMAGEFILTERS_MUTATIONS ?? 100)
        $program, $arguments = @(Get-PowerShellCommand) + '-File', "$PSScriptRoot/Read-Mutations.ps1", $Manifest, $Pdfs, $rounds, '-Write'
        $child = Start-Process $program $arguments.ForEach({ "`"$_`"" }) -PassThru -NoNewWindow -RedirectStandardOutput log.txt

        # Only a hang reaches the cap.
        if (-not $child.WaitForExit([timespan]::FromSeconds(120 + 3 * $rounds))) { $child.Kill() }
        $log = Get-Content log.txt
        $log[-1] | Should -BeLike 'peak *' -Because 'the last file named has crashed or hung the process'
        [double]$log[-1].Split(' ')[1] | Should -BeLessThan 600MB
        $outcomes = $log -like '= *'
        $outcomes | Should -HaveCount (3 * $rounds)
        $fault = 'NotAnImage|UnsupportedFeature|(Truncated|Damaged)Image|ImageTooLarge'
        $outcomes -notmatch "^= (picture )*(written|$fault)$" | Should -BeNullOrEmpty
        $outcomes | Should -Contain '= picture picture written'
        $outcomes | Should -Contain '= DamagedImage'
    }
}
