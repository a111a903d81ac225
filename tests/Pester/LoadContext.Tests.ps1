BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    $oldImageSharp = Join-Path $env:IMAGEFILTERS_PACKAGES 'sixlabors.imagesharp/1.0.3/lib/netcoreapp3.1/SixLabors.ImageSharp.dll'
}

Describe 'Loading the module' {
    It 'works beside ImageSharp 1.0.3 loaded <_>' -ForEach 'before', 'after' {
        Invoke-InNewProcess -Arguments $_, $Manifest, $oldImageSharp, "$Everyday/plain.png" {
            param($When, $Manifest, $Old, $Picture)
            $ErrorActionPreference = 'Stop'
            if ($When -eq 'before') { Add-Type -Path $Old }
            Import-Module $Manifest
            (Import-Image $Picture | Invoke-GMS3Filter | Set-ImageSize -Scale 1).Width
            if ($When -eq 'after') { Add-Type -Path $Old }
            $theirs = [SixLabors.ImageSharp.Image]::Load($Picture)
            $theirs.Width
            $theirs.GetType().Assembly.GetName().Version.Major
            (Import-Image $Picture | Invoke-GMS3Filter | Set-ImageSize -Scale 1).Width
        } | Should -Be 96, 96, 1, 96
    }

    It 'keeps the codecs out of the session and the image type in it, after a second import too' {
        Invoke-InNewProcess -Arguments $Manifest, "$Everyday/plain.png" {
            param($Manifest, $Picture)
            $ErrorActionPreference = 'Stop'
            Import-Module $Manifest
            $image = Import-Image $Picture
            Remove-Module ImageFilters
            Import-Module $Manifest -Force
            & { param([ImageFilters.RasterImage] $Typed) $Typed.Height } ($image | Invoke-GMS3Filter)
            (Import-Image $Picture).Height
            @([Runtime.Loader.AssemblyLoadContext]::Default.Assemblies.FullName -match 'Codecs|ImageSharp').Count
            @([Runtime.Loader.AssemblyLoadContext]::All | Where-Object Name -eq 'ImageFilters').Count
        } | Should -Be 64, 64, 0, 1
    }

    It 'survives first imports that race' {
        Invoke-InNewProcess -Arguments $Manifest, "$Everyday/plain.png" {
            param($Manifest, $Picture)
            $start = [Threading.Barrier]::new(8)
            1..8 | ForEach-Object -ThrottleLimit 8 -Parallel {
                $ErrorActionPreference = 'Stop'
                $null = ($using:start).SignalAndWait(30000)
                Import-Module $using:Manifest
                (Import-Image $using:Picture | Invoke-GMS3Filter | Set-ImageSize -Scale 1).Width
            }
        } | Should -Be (, 96 * 8)
    }
}
