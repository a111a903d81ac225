BeforeAll {
    . "$PSScriptRoot/Support.ps1"

    # A JPEG of 96x64 whose XMP holds the given property.
    function Import-Marked([string] $Property) {
        $namespaces = 'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:a="http://ns.adobe.com/xmp/sType/Area#"',
        'xmlns:m="http://www.metadataworkinggroup.com/schemas/regions/" xmlns:MP="http://ns.microsoft.com/photo/1.2/"',
        'xmlns:i="http://iptc.org/std/Iptc4xmpExt/2008-02-29/"'
        $packet = "http://ns.adobe.com/xap/1.0/`0<rdf:RDF $namespaces><rdf:Description>$Property</rdf:Description></rdf:RDF>"
        Enter-Folder
        Copy-WithSegment "$Everyday/progressive.jpg" marked.jpg ([Text.Encoding]::UTF8.GetBytes($packet))
        Import-Image marked.jpg
    }

    function New-Region([double] $X, [double] $Width = 0.125, [string] $Type = 'Face') {
        "<rdf:li rdf:parseType='Resource'><m:Type>$Type</m:Type><m:Area a:x='$X' a:y='0.5' a:w='$Width' a:h='0.25'/></rdf:li>"
    }

    function New-RegionList([string[]] $Regions) {
        "<m:Regions rdf:parseType='Resource'><m:RegionList><rdf:Bag>$Regions</rdf:Bag></m:RegionList></m:Regions>"
    }

    # The column at which Fill cuts a strip of 32x64.
    function Get-StripStart([ImageFilters.RasterImage] $Image) {
        $strip = Get-PixelHash ($Image | Set-ImageSize -Width 32 -Height 64 -Mode Fill)
        0..64 | Where-Object { (Get-PixelHash $Image.Crop($_, 0, 32, 64)) -eq $strip }
    }
}

Describe 'Set-ImageSize -Anchor' {
    It '<Anchor> cuts <Width>x<Height> at <X>, <Y>' -ForEach @(
        @{ Anchor = 'Center'; Width = 96; Height = 32; X = 0; Y = 16 }
        @{ Anchor = 'Top'; Width = 96; Height = 32; X = 0; Y = 0 }
        @{ Anchor = 'Bottom'; Width = 96; Height = 32; X = 0; Y = 32 }
        @{ Anchor = 'Left'; Width = 64; Height = 64; X = 0; Y = 0 }
        @{ Anchor = 'Right'; Width = 64; Height = 64; X = 32; Y = 0 }
        @{ Anchor = 'Top'; Width = 64; Height = 64; X = 16; Y = 0 }
    ) {
        $image, $half = (Import-Image "$Everyday/plain.png"), @{ Width = $Width / 2; Height = $Height / 2 }
        Get-PixelHash ($image | Set-ImageSize @half -Mode Fill -Anchor $Anchor) |
            Should -Be (Get-PixelHash ($image.Crop($X, $Y, $Width, $Height) | Set-ImageSize @half))
    }

    It 'needs -Mode Fill' {
        { Set-ImageSize "$Everyday/plain.png" -Width 20 -Anchor Top } | Should -Throw -ErrorId 'InvalidParameter,*'
    }
}

Describe 'Set-ImageSize -Mode Fill, with no anchor' {
    It 'keeps the head of a portrait of 9:16' {
        # The head fills rows 20 to 180, above an orange suit.
        $portrait = (Import-Image "$Samples/astronaut.png").Crop(80, 0, 288, 512)
        $square = Get-PixelHash ($portrait | Set-ImageSize -Width 288 -Height 288 -Mode Fill)
        0..20 | ForEach-Object { Get-PixelHash $portrait.Crop(0, $_, 288, 288) } | Should -Contain $square
    }

    It 'keeps the middle of a smooth picture' {
        $ramp = [ImageFilters.RasterImage]::FromSamples(1, 201, 1, [byte[]](0..200))
        ($ramp | Set-ImageSize -Width 1 -Height 1 -Mode Fill).GetPixel(0, 0) | Should -Be 100
    }

    It 'centres on a marked face, and not on a focus point' {
        Get-StripStart (Import-Marked (New-RegionList (New-Region 0.75), (New-Region 0.2 0.3 'Focus'))) | Should -Be 56
    }

    It 'keeps the larger of two faces that are far apart, and both of two that are near' {
        Get-StripStart (Import-Marked (New-RegionList (New-Region 0.875), (New-Region 0.25 0.25))) | Should -Be 8
        Get-StripStart (Import-Marked (New-RegionList (New-Region 0.5625), (New-Region 0.6875))) | Should -Be 44
    }

    It 'follows a marked face through an earlier flip' {
        Get-StripStart (Import-Marked (New-RegionList (New-Region 0.75)) | Edit-Image -Flip Horizontal) | Should -Be 8
    }

    It "reads Microsoft's and IPTC's marks" {
        $people = "<rdf:Bag><rdf:li MP:Rectangle='0.6875, 0.25, 0.125, 0.25'/></rdf:Bag>"
        Get-StripStart (Import-Marked "<MP:RegionInfo rdf:parseType='Resource'><MP:Regions>$people</MP:Regions></MP:RegionInfo>") | Should -Be 56

        $human = "<i:rCtype><rdf:Bag><rdf:li>http://cv.iptc.org/newscodes/imageregiontype/human</rdf:li></rdf:Bag></i:rCtype>"
        $region = "<rdf:li rdf:parseType='Resource'>$human<i:RegionBoundary i:rbUnit='pixel' i:rbX='20' i:rbY='8' i:rbW='10' i:rbH='20'/></rdf:li>"
        Get-StripStart (Import-Marked "<i:ImageRegion><rdf:Bag>$region</rdf:Bag></i:ImageRegion>") | Should -Be 9
    }

    It 'ignores a mark that lies outside the picture' {
        Get-StripStart (Import-Marked (New-RegionList (New-Region 7))) | Should -Be (Get-StripStart (Import-Marked ''))
    }
}
