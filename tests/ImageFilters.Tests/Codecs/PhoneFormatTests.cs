using System.Runtime.Loader;
using System.Text.Json;
using System.Text.Json.Nodes;
using ImageFilters.Codecs;
using static ImageFilters.Tests.OtherDecoders;

namespace ImageFilters.Tests.Codecs;

/// <summary>HEIC, AVIF and JPEG XL through the companion module, held to libheif's and libjxl's own tools.</summary>
public class PhoneFormatTests
{
    private static readonly RasterImage Photo = Pictures.Load("everyday/plain.png");

    public static TheoryData<int> Orientations => [.. Enumerable.Range(1, 8)];

    /// <summary>Some versions of heif-enc write boxes for the turn, and others leave it to the tag.</summary>
    [ToolTheory("heif-enc", "exiftool")]
    [MemberData(nameof(Orientations))]
    public void AHeicComesUprightExactlyOnce(int orientation)
    {
        RasterImage grey = Pictures.Draw(96, 64, 3, (x, y, _) => Photo.GetPixel(x, y)[1]);
        byte[] jpeg = RichFiles.WithXmp(grey, RichFiles.Regions, orientation), heic = Tools.Convert("heif-enc", "-q 90", jpeg, ".jpg", ".heic");
        byte[][] written = [Pictures.Encode(Pictures.Decode(jpeg), ".png"), Pictures.Encode(Pictures.Decode(heic), ".png")];
        Assert.InRange(Compare.Psnr(OtherDecoders.ImageSharp(written[0]), OtherDecoders.ImageSharp(written[1])), 34, double.PositiveInfinity);
        JsonNode[] tags = Tools.ExifTool(written);
        Assert.Equal(1, (int)tags[1]["Orientation"]);
        Assert.Equal(tags[0]["RegionInfo"].ToJsonString(), tags[1]["RegionInfo"].ToJsonString());
    }

    [ToolFact("exiftool")]
    public void TheTagOnlyRepeatsWhatTheBoxesSay()
    {
        byte[] Turned(int quarters) => HeifFiles.Grid(Pictures.Bytes("phones/plain.heic"), 96, 64, HeifFiles.Turn(quarters));
        Assert.All([Turned(3), Turned(0)], file => Compare.Same(Pictures.Decode(file), Pictures.Decode(Tools.Tagged(file, "-EXIF:Orientation=6"))));
        byte[] stale = Tools.Tagged(Pictures.Bytes("phones/plain.heic"), "-EXIF:Orientation=6", "-ExifImageWidth=64", "-ExifImageHeight=96");
        Assert.Equal(96, Pictures.Decode(stale).Width);
    }

    /// <summary>The orientation that moves the metadata must be the turn that the decoder has made.</summary>
    [ToolFact("heif-convert")]
    public void AGridIsTurnedAndMirroredByItsBoxes()
    {
        byte[] tile = Pictures.Bytes("phones/plain.heic");
        RasterImage stored = Pictures.Decode(HeifFiles.Grid(tile, 96, 64, []));
        byte[][] mirrors = [[], HeifFiles.Mirror(0), HeifFiles.Mirror(1)];
        Assert.All(Enumerable.Range(0, 4).SelectMany(quarters => mirrors.Select(mirror => (byte[])[.. HeifFiles.Turn(quarters), .. mirror])), transforms =>
        {
            byte[] file = HeifFiles.Grid(tile, 96, 64, transforms);
            DecodedFile read = Pictures.Read(file);
            RasterImage image = Assert.Single(read.Pages);
            Assert.InRange(Compare.Psnr(HeifConvert(file), image), 36, double.PositiveInfinity);
            Assert.InRange(Compare.Psnr(Turning.Upright(stored, image.Geometry.Orientation), image), 36, double.PositiveInfinity);
            Assert.Equal((image.Width, image.Height), (Pictures.InfoOf(file).Width, Pictures.InfoOf(file).Height));
            Assert.Empty(read.Warnings);
        });
    }

    [ToolTheory("heif-enc", "heif-convert")]
    [InlineData("cutout-on-white.png", "", ".heic", 4, null)]
    [InlineData("cutout-on-white.png", "-A", ".avif", 4, null)]
    [InlineData("deep.png", "-b 10", ".heic", 3, "10 bits")]
    [InlineData("deep.png", "-A -b 12", ".avif", 3, "12 bits")]
    [InlineData("grey.jpg", "-t 32", ".heic", 1, null)]
    [InlineData("narrow-interlaced.png", "-A", ".avif", 3, null)]
    public void ItIsReadAsLibheifDoes(string source, string options, string extension, int channels, string? warning)
    {
        byte[] file = Tools.Convert("heif-enc", options, Pictures.Bytes($"everyday/{source}"), Path.GetExtension(source), extension);
        DecodedFile read = Pictures.Read(file);
        (RasterImage expected, RasterImage image) = (HeifConvert(file), read.Pages[0]);
        Assert.Equal(channels, image.Channels);
        Assert.InRange(Compare.Psnr(expected, image), 36, double.PositiveInfinity);
        Assert.Equal(expected.GetPixel(expected.Width - 1, 0)[3] / 257, image.HasAlpha ? image.GetPixel(image.Width - 1, 0)[^1] : 255);
        Assert.Equal(warning is null ? [] : [true], read.Warnings.Select(text => text.Contains(warning, StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("urn:mpeg:hevc:2015:auxid:2", "depth map")]
    [InlineData("urn:com:apple:photo:2020:aux:hdrgainmap", "gain map")]
    [InlineData(null, "video")]
    public void WhatElseAFileHoldsIsNamed(string? auxiliary, string name)
    {
        byte[] file = [.. HeifFiles.Grid(Pictures.Bytes("phones/plain.heic"), 96, 64, [], auxiliary), .. auxiliary is null ? HeifFiles.Box("mpvd", new byte[9]) : []];
        Assert.Contains(name, Assert.Single(Pictures.Read(file).Warnings), StringComparison.Ordinal);
    }

    [ToolFact("heif-enc")]
    public void HdrAndFurtherPicturesAreNamed()
    {
        byte[] hdr = HeifFiles.Grid(Pictures.Bytes("phones/plain.heic"), 96, 64, HeifFiles.Box("colr", [.. "nclx"u8, 0, 9, 0, 16, 0, 9, 0x80]));
        Assert.Contains("HDR", Assert.Single(Pictures.Read(hdr).Warnings), StringComparison.Ordinal);
        byte[] two = Tools.InFolder(folder =>
        {
            Tools.Run("heif-enc", [Pictures.PathOf("everyday/plain.png"), Pictures.PathOf("everyday/grey.jpg"), "-o", Path.Combine(folder, "two.heic")]);
            return File.ReadAllBytes(Path.Combine(folder, "two.heic"));
        });
        Assert.Contains("further pictures", Assert.Single(Pictures.Read(two).Warnings), StringComparison.Ordinal);
    }

    [ToolTheory("exiftool")]
    [InlineData(".jpg")]
    [InlineData(".avif")]
    [InlineData(".jxl")]
    public void NamedPrimariesBecomeAProfile(string extension)
    {
        // Red, as Apple's own Display P3 profile has it.
        byte[] heic = HeifFiles.Grid(Pictures.Bytes("phones/plain.heic"), 96, 64, HeifFiles.Box("colr", [.. "nclx"u8, 0, 12, 0, 13, 0, 6, 0x80]));
        byte[] jpeg = Pictures.Encode(Pictures.Decode(Pictures.Encode(Pictures.Decode(heic), extension)), ".jpg");
        double[] red = [.. ((string)Tools.ExifTool(jpeg)[0]["RedMatrixColumn"]).Split(' ').Select(text => XmpProperty.Parse(text).Value)];
        Assert.Equal([0.51512, 0.2412, -0.00105], red, (first, second) => Math.Abs(first - second) < 0.0003);
    }

    [ToolTheory("exiftool")]
    [InlineData("turned.heic")]
    [InlineData("photo.avif")]
    [InlineData("photo.jxl")]
    public void ExifAndXmpComeWithThePicture(string name)
    {
        RasterImage image = Pictures.Load($"phones/{name}");
        Assert.InRange(Compare.Psnr(Photo, image), 26, 60);
        JsonNode tags = Tools.ExifTool(Pictures.Encode(image, ".jpg"))[0];
        Assert.Equal(("Example", "Café", 1), ((string)tags["Make"], (string)tags["Title"], (int)tags["Orientation"]));
        Assert.Equal(JsonSerializer.Serialize(Pictures.InfoOf(Pictures.Bytes($"phones/{name}"))), JsonSerializer.Serialize(image.Info));
        Assert.Equal(("Example", new DateTime(2020, 1, 2, 3, 4, 5)), (image.Info.Camera.Split(' ')[0], image.Info.DateTaken));
    }

    [ToolTheory("cjxl", "djxl")]
    [InlineData("phone.jpg", "", null)]
    [InlineData("profile.jpg", "", null)]
    [InlineData("profile.png", "-d 1", null)]
    [InlineData("grey.jpg", "--lossless_jpeg=0 -d 1", null)]
    [InlineData("cutout-on-white.png", "-d 0", null)]
    [InlineData("deep.png", "-d 0", "16 bits")]
    public void AJpegXlIsReadAsLibjxlDoes(string source, string options, string? warning)
    {
        RasterImage expected = Pictures.Load($"everyday/{source}");
        byte[] file = Tools.Convert("cjxl", options, Pictures.Bytes($"everyday/{source}"), Path.GetExtension(source), ".jxl");
        DecodedFile read = Pictures.Read(file);
        RasterImage image = read.Pages[0];
        Assert.Equal(expected.Channels, image.Channels);
        Assert.InRange(Compare.Psnr(Djxl(file), image), 45, double.PositiveInfinity);
        Assert.Equal(JsonSerializer.Serialize(image.Info), JsonSerializer.Serialize(Pictures.InfoOf(file)));
        Assert.Equal(warning is null ? [] : [true], read.Warnings.Select(text => text.Contains(warning, StringComparison.Ordinal)));
    }

    /// <summary>Lossy JPEG XL has a colour space of its own, so it is the colours that must come back, and not the samples.</summary>
    [ToolTheory("convert")]
    [InlineData(".avif", 90)]
    [InlineData(".jxl", 90)]
    [InlineData(".jxl", null)]
    public void AnUnusualProfileKeepsItsColours(string extension, int? quality)
    {
        byte[] profile = new NamedColours(NamedColours.AdobeRgb.Chromaticities, [1.6, 0.9, 0.1, 0.4, 0.05]).ToProfile(grey: false);
        RasterImage image = Photo.WithMetadata(new ImageMetadata { IccProfile = profile });
        RasterImage read = Pictures.Decode(Pictures.Encode(image, extension, new WriteRequest { Quality = quality }));
        Assert.InRange(Compare.Psnr(AsShown(image), AsShown(read)), 30, double.PositiveInfinity);

        static RasterImage AsShown(RasterImage picture) => Tools.InFolder(folder =>
        {
            File.WriteAllBytes(Path.Combine(folder, "srgb.icc"), Pictures.Load("everyday/profile.jpg").Metadata.IccProfile);
            return OtherDecoders.ImageSharp(Tools.Run("convert", ["-", "-profile", Path.Combine(folder, "srgb.icc"), "PNG24:-"], Pictures.Encode(picture, ".tif")));
        });
    }

    [ToolFact("cjxl")]
    public void OfAnAnimatedJpegXlTheFirstFrameIsRead()
    {
        DecodedFile read = Pictures.Read(Tools.Convert("cjxl", "-d 0", SeedFiles.All["animated.png"], ".png", ".jxl"));
        Assert.Equal([10, 10, 10], Assert.Single(read.Pages).GetPixel(3, 3)[..3]);
        Assert.Contains("animation", Assert.Single(read.Warnings), StringComparison.Ordinal);
    }

    [ToolTheory("heif-convert", "djxl", "exiftool")]
    [InlineData(".avif")]
    [InlineData(".jxl")]
    public void WhatIsWrittenIsReadByOthers(string extension)
    {
        RasterImage Others(byte[] file) => extension == ".avif" ? HeifConvert(file) : Djxl(file);
        RasterImage cutout = Pictures.Load("everyday/cutout-on-white.png"), grey = Pictures.Load("everyday/fax.tif");
        Assert.All([cutout, grey], image => Assert.Equal(OtherDecoders.AsRgba64(image), OtherDecoders.AsRgba64(Others(Pictures.Encode(image, extension)))));

        RasterImage phone = Pictures.Load("everyday/phone.jpg");
        byte[] profile = Pictures.Load("everyday/profile.jpg").Metadata.IccProfile;
        byte[] lossy = Pictures.Encode(phone.WithMetadata(phone.Metadata with { IccProfile = profile }), extension, new WriteRequest { MarksResult = true });
        Assert.All([Others(lossy), Pictures.Decode(lossy)], read => Assert.InRange(Compare.Psnr(phone, read), 32, 60));
        JsonNode tags = Tools.ExifTool(lossy)[0];
        Assert.Equal(("Example", "Café", 300, 1), ((string)tags["Make"], (string)tags["Title"], (int)tags["XResolution"], (int)tags["Orientation"]));
        Assert.True(Pictures.IsMarked(lossy));
        Assert.InRange(Pictures.Encode(Photo, extension, new WriteRequest { MaxBytes = 1500 }).Length, 1000, 1500);
    }

    [Theory]
    [InlineData("turned.heic")]
    [InlineData("photo.avif")]
    [InlineData("photo.jxl")]
    public void TheLimitAndACutAreFoundFromTheHeaders(string name)
    {
        byte[] file = Pictures.Bytes($"phones/{name}");
        ImageFault FaultOf(byte[] bytes, double limit) =>
            Assert.Throws<ImageException>(() => ImageReader.OpenPages(new MemoryStream(bytes), new ImageOrigin(name) { MaxMegapixels = limit }, null, default)).Fault;
        Assert.Equal(ImageFault.ImageTooLarge, FaultOf(file, 0.006));
        Assert.Equal(ImageFault.TruncatedImage, FaultOf(file[..800], 1));
    }

    [Fact]
    public void TheCompanionIsPrivateAndHasNoOtherCoder()
    {
        MoreFormatsCompanion companion = MoreFormatsCompanion.Require("The test");
        Assert.DoesNotContain(AssemblyLoadContext.Default.Assemblies, assembly => assembly.FullName.StartsWith("Magick", StringComparison.Ordinal));
        Assert.All(["Png", "Heic", "Jxl"], coder => Assert.Throws<InvalidDataException>(() => companion.Decode(coder, Pictures.Bytes("everyday/plain.png"), 1 << 20)));
    }

    [ToolTheory("convert")]
    [InlineData("", ".jpg")]
    [InlineData("-compress LZW", ".tif")]
    [InlineData("-alpha set -interlace plane", ".tif")]
    public void CmykIsConvertedThroughItsProfile(string options, string extension)
    {
        byte[] press = Profile("USWebCoatedSWOP"), srgb = Profile("SRGB");
        (byte[] file, byte[] expected) = Tools.InFolder(folder =>
        {
            (string pressPath, string srgbPath) = (Path.Combine(folder, "press.icc"), Path.Combine(folder, "srgb.icc"));
            File.WriteAllBytes(pressPath, press);
            File.WriteAllBytes(srgbPath, srgb);
            string[] make = [Pictures.PathOf("everyday/plain.png"), "-profile", srgbPath, "-profile", pressPath, .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
            byte[] cmyk = Tools.Run("convert", [.. make, $"{extension[1..]}:-"]);
            return (cmyk, Tools.Run("convert", ["-", "-profile", srgbPath, "PNG24:-"], cmyk));
        });
        DecodedFile read = Pictures.Read(file);
        Assert.InRange(Compare.Psnr(OtherDecoders.ImageSharp(expected), read.Pages[0]), 44, double.PositiveInfinity);
        Assert.Equal((0, null, "U.S. Web Coated (SWOP) v2"), (read.Warnings.Count, read.Pages[0].Metadata.IccProfile, read.Pages[0].Info.ColorProfile));

        // Magick.NET ships these.
        static byte[] Profile(string name)
        {
            Pictures.Load("phones/photo.jxl");
            dynamic profile = AssemblyLoadContext.All.SelectMany(context => context.Assemblies).Select(assembly => assembly.GetType("ImageMagick.ColorProfiles"))
                .First(type => type is not null).GetProperty(name).GetValue(null);
            return profile.ToByteArray();
        }
    }
}
