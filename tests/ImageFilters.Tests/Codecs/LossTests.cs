using System.Text;
using System.Text.Json.Nodes;
using ImageFilters.Codecs;

namespace ImageFilters.Tests.Codecs;

/// <summary>Whatever a file holds is kept, or is named.</summary>
public class LossTests
{
    private static readonly RasterImage Photo = Pictures.Load("everyday/plain.png");

    private static readonly byte[] Secret = "a maker's own record"u8.ToArray();

    public static TheoryData<string, byte[]> UnknownParts()
    {
        byte[] jpeg = Pictures.Encode(Photo, ".jpg"), png = Pictures.Encode(Photo, ".png"), webp = Pictures.Bytes("everyday/profile.webp");
        var large = Tag.OfBytes(TagType.Undefined, (byte[])[.. Secret, .. new byte[20_000]]);
        return new()
        {
            { ".jpg", [.. jpeg[..2], .. JpegSegment.Build(JpegSegment.App0, Secret), .. jpeg[2..]] },
            { ".jpg", [.. jpeg[..2], .. JpegSegment.Build(JpegSegment.App2, Secret), .. jpeg[2..]] },
            { ".jpg", [.. jpeg[..2], .. JpegSegment.Build(JpegSegment.App14, [.. Secret, 0xFF, 0xD8, 0xFF]), .. jpeg[2..]] },
            { ".jpg", [.. jpeg, .. Secret] },
            { ".png", [.. png[..33], .. PngChunk.Build("prVt", Secret), .. png[33..]] },
            { ".png", [.. png, .. Secret] },
            { ".webp", RiffChunk.Join(webp[12..], RiffChunk.Build("PSAI", Secret)) },
            { ".tif", TiffFiles.Build(TiffFiles.Page(Photo, (TiffField.XResolution, Tag.OfFraction(300)), ((TiffField)65000, large))) },
        };
    }

    [Theory]
    [MemberData(nameof(UnknownParts))]
    public void AnUnknownPartIsKeptInItsFormatAndNamedInAnother(string extension, byte[] file)
    {
        RasterImage image = Changed(Pictures.Decode(file));
        (WriteRequest same, WriteRequest other) = (new(), new());
        Assert.True(Holds(Pictures.Encode(image, extension, same), Secret));
        Assert.False(Holds(Pictures.Encode(image, extension == ".png" ? ".jpg" : ".png", other), Secret));
        Assert.False(Holds(Pictures.Encode(image, extension, new WriteRequest { StripMetadata = true }), Secret));
        Assert.Equal((0, 1), (same.Dropped.Count, other.Dropped.Count));
    }

    [Theory]
    [InlineData(1, 96, "a further picture")]
    [InlineData(4, 96, "transparency mask")]
    [InlineData(1, 24, null)]
    public void AFullSizePictureThatIsPassedOverIsNamed(int kind, int width, string? name)
    {
        RasterImage other = Photo.Crop(0, 0, width, width * 2 / 3);
        DecodedFile read = Pictures.Read(TiffFiles.Build(TiffFiles.Page(Photo), TiffFiles.Page(other, (TiffField.SubfileType, Tag.OfLongs(kind)))));
        var request = new WriteRequest();
        Pictures.Encode(Assert.Single(read.Pages), ".tif", request);
        Assert.All([read.Warnings, request.LostContent], names => Assert.Equal(name is null ? [] : [true], names.Select(text => text.Contains(name, StringComparison.Ordinal))));
    }

    [Theory]
    [InlineData("reported/extra-channel.tif", ".tif", "extra channels")]
    [InlineData("everyday/cmyk.jpg", ".jpg", "CMYK")]
    [InlineData("everyday/cutout-on-white.png", ".jpg", "transparency")]
    [InlineData("everyday/two-pictures.jpg", ".png", "second picture")]
    [InlineData("reported/flir.jpg", ".png", "thermal record")]
    [InlineData("everyday/two-pictures.jpg", ".jpg", null)]
    [InlineData("everyday/phone.jpg", ".bmp", null)]
    public void LostContentIsKnownForKeepingTheOriginal(string source, string extension, string? name)
    {
        var request = new WriteRequest();
        Pictures.Encode(Changed(Pictures.Load(source)), extension, request);
        Assert.Equal(name is null ? [] : [true], request.LostContent.Select(text => text.Contains(name, StringComparison.Ordinal)));
    }

    [ToolTheory("exiftool")]
    [InlineData(1)]
    [InlineData(6)]
    public void ASecondPictureIsCarriedOverAndStillFound(int orientation)
    {
        byte[] file = Tools.Tagged(Pictures.Bytes("everyday/two-pictures.jpg"), $"-Orientation={orientation}");
        var request = new WriteRequest { MarksResult = true };
        RasterImage image = Changed(Pictures.Decode(file));
        byte[] written = Pictures.Encode(image, ".jpg", request);
        Assert.Equal(file[^1780..], Tools.Run("exiftool", ["-b", "-MPImage2", "-"], written));
        Assert.Equal(orientation, (int)Tools.ExifTool(written)[0]["Orientation"]);
        Assert.InRange(Compare.Psnr(image, Pictures.Decode(written)), 30, 99);
        Assert.Empty(request.Dropped);
    }

    [Fact]
    public void AMotionPhotoKeepsItsVideoAndItsPointerOrNeither()
    {
        byte[] video = [0, 0, 0, 24, .. "ftypmp42"u8, .. Secret];
        RasterImage image = Changed(Pictures.Decode([.. RichFiles.WithXmp(Photo, "<GCamera:MicroVideoOffset>32</GCamera:MicroVideoOffset>"), .. video]));
        var request = new WriteRequest();
        (byte[] whole, byte[] cropped) = (Pictures.Encode(image, ".jpg"), Pictures.Encode(image.Crop(0, 0, 9, 9), ".jpg", request));
        Assert.Equal(video, whole[^32..]);
        Assert.Equal((true, false, false), (Holds(whole, "MicroVideo"u8), Holds(cropped, "MicroVideo"u8), Holds(cropped, Secret)));
        Assert.Equal(["the video that follows the picture"], request.LostContent);
    }

    [ToolFact("exiftool")]
    public void AMakerNoteIsReadableAfterEveryFormat()
    {
        string[] extensions = [".tif", ".tif", ".webp", ".png", ".jpg"];
        byte[] file = Pictures.Bytes("reported/maker-note.jpg");
        JsonNode[] tags = Tools.ExifTool([.. extensions.Select(extension => file = Pictures.Encode(Changed(Pictures.Decode(file)), extension))]);
        Assert.All(tags, found => Assert.Equal("Sample lens 50mm", (string)found["LensModel"]));
    }

    [Fact]
    public void AMakerNoteThatCannotKeepItsPlaceIsNamed()
    {
        var request = new WriteRequest();
        byte[] file = ImageWriter.Encode(ImageFormat.Tiff, [Photo, Pictures.Load("reported/maker-note.jpg")], request).ToArray();
        Assert.Equal(["a later page's maker note"], request.Dropped);
        Assert.False(Holds(file, "Sample lens"u8));
    }

    [Fact]
    public void ADamagedTagCostsOnlyItself()
    {
        var tags = new TagTree { [TiffField.Make] = Tag.OfBytes(TagType.Ascii, "Sample\0"u8.ToArray()), [TiffField.Model] = Tag.OfBytes(TagType.Ascii, Secret) };
        DecodedFile read = Pictures.Read(RichFiles.Jpeg(Photo, new ImageMetadata { Exif = new ExifBlock(tags).ToBytes()[..^5] }));
        Assert.Contains("272", Assert.Single(read.Warnings), StringComparison.Ordinal);
        Assert.Equal("Sample", Pictures.Decode(Pictures.Encode(read.Pages[0], ".tif")).Info.Camera);
    }

    [ToolTheory("exiftool")]
    [InlineData(64_000)]
    [InlineData(64_650)]
    [InlineData(200_000)]
    public void TheMarkNeverCostsAFileItsXmp(int letters)
    {
        string source = new('x', letters);
        byte[] file = RichFiles.WithXmp(Photo, $"<dc:source>{source}</dc:source><dc:coverage>kept</dc:coverage>");
        byte[] marked = Pictures.Encode(Pictures.Decode(file), ".jpg", new WriteRequest { MarksResult = true });
        JsonNode[] tags = Tools.ExifTool(marked, Pictures.Encode(Pictures.Decode(marked), ".png"));
        Assert.All(tags, found => Assert.Equal((source, "kept"), ((string)found["Source"], (string)found["Coverage"])));
        Assert.Equal([true, false], tags.Select(found => found["WrittenInPlace"] is not null));
        Assert.True(Pictures.IsMarked(marked));
    }

    [Theory]
    [InlineData(100)]
    [InlineData(70_000)]
    public void XmpThatIsNotXmlIsKeptAndMarked(int letters)
    {
        byte[] packet = Encoding.UTF8.GetBytes("<a>" + new string('x', letters));
        byte[] marked = Pictures.Encode(Photo.WithMetadata(new ImageMetadata { Xmp = packet }), ".jpg", new WriteRequest { MarksResult = true });
        Assert.True(Pictures.IsMarked(marked));
        Assert.Equal(packet, Pictures.Decode(Pictures.Encode(Pictures.Decode(marked), ".png")).Metadata.Xmp);
    }

    [Fact]
    public void LineBreaksInXmpAreNeitherAddedToNorChanged()
    {
        byte[] packet = RichFiles.Packet("\r\n<dc:source>one\ntwo&#xD;\nthree</dc:source>\r\n", "dc:coverage='four\nfive'");
        byte[] marked = Pictures.Encode(Photo.WithMetadata(new ImageMetadata { Xmp = packet }), ".png", new WriteRequest { MarksResult = true });
        string text = Encoding.UTF8.GetString(Pictures.Decode(marked).Metadata.Xmp);
        Assert.Contains("\n<dc:source>one\ntwo&#xD;\nthree</dc:source>\n", text, StringComparison.Ordinal);
        Assert.Contains("four&#xA;five", text, StringComparison.Ordinal);
    }

    [Fact]
    public void FilesThatTheFirstReleaseMarkedAreKnownAndWhole() => AssertMarksAreKnown("1.0.0");

    [ToolFact("avifdec", "djxl")]
    public void WhatRelease110MarkedIsStillKnown() => AssertMarksAreKnown("1.1.0");

    private static void AssertMarksAreKnown(string release)
    {
        string[] paths = Directory.GetFiles(Pictures.PathOf($"release-{release}"), "marked*");
        Assert.Equal(9, paths.Length);
        Assert.All(paths, path =>
        {
            byte[] file = File.ReadAllBytes(path);
            DecodedFile read = Pictures.Read(file);
            RasterImage expected = Path.GetExtension(path) switch
            {
                ".avif" => OtherDecoders.Avifdec(file),
                ".jxl" => OtherDecoders.Djxl(file),
                ".tif" => OtherDecoders.LibTiffSamples(file),
                _ => OtherDecoders.ImageSharp(file),
            };
            Assert.InRange(Compare.Psnr(expected, read.Pages[0]), read.Pages[0].Metadata.Encoding.IsLossy ? 36 : double.PositiveInfinity, double.PositiveInfinity);
            Assert.Empty(read.Warnings);
            Assert.True(Pictures.IsMarked(file));
        });
    }

    /// <summary>As after a filter: other samples, and the same geometry.</summary>
    private static RasterImage Changed(RasterImage image) => image.WithSamples(image.Layout, [(byte)(image.Samples[0] ^ 1), .. image.Samples[1..]]);

    private static bool Holds(byte[] file, ReadOnlySpan<byte> part) => file.AsSpan().IndexOf(part) >= 0;
}
