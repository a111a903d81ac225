using System.Text;
using ImageFilters.Codecs;

namespace ImageFilters.Tests.Codecs;

/// <summary>What was removed from a picture is not left in its file. ExifTool writes the tags, and looks for them.</summary>
public class LeakTests
{
    private static readonly string[] LocationTags =
    [
        "-GPSLatitude=48.858222", "-GPSLongitude=2.2945", "-GPSAreaInformation=Secretville", "-UserComment=Lat: 48.858222",
        "-XMP:GPSLatitude=48.858222", "-XMP:City=Secretville", "-XMP:Location=Secretville", "-XMP:LocationCreatedCity=Secretville",
        "-XMP-drone-dji:GpsLongtitude=48.858222", "-IPTC:City=Secretville", "-IPTC:Sub-location=Secretville",
        "-Comment=Taken at 48.858222, 2.294500",
        "-EXIF:Copyright=Ann Owner", "-XMP:Rights=Ann Owner", "-IPTC:CopyrightNotice=Ann Owner", "-XMP:Description=A tower",
    ];

    private static readonly RasterImage Plain = Pictures.Load("everyday/plain.png");
    private static readonly byte[] Bare = Pictures.Encode(Plain, ".jpg");
    private static readonly byte[] Second = Pictures.Encode(Plain, ".jpg", new WriteRequest { Quality = 30 });

    [ToolTheory("exiftool")]
    [InlineData(".jpg", ".jpg")]
    [InlineData(".png", ".png")]
    [InlineData(".tif", ".tif")]
    [InlineData(".jpg", ".webp")]
    [InlineData(".jpg", ".avif")]
    public void RemovingTheLocationKeepsTheCopyright(string from, string to)
    {
        byte[] source = Tools.Tagged(Pictures.Encode(Plain, from), LocationTags);
        byte[] result = Pictures.Encode(Pictures.Decode(source), to, new WriteRequest { RemoveLocation = true });
        AssertOnlyLocationIsGone(source, result, copyrights: from == to ? 3 : 2);
    }

    [ToolFact("exiftool", "djpeg")]
    public void AStoredJpegIsStrippedWithoutBeingDecoded()
    {
        byte[] source = [.. Tools.Tagged(Pictures.Bytes("everyday/progressive.jpg"), LocationTags), .. Video("+48.858222+002.294500/")];
        byte[] stripped = JpegStripper.WithoutMetadata((byte[])[0, 0, .. source]), located = JpegStripper.WithoutLocation(source);
        AssertOnlyLocationIsGone(source, located, copyrights: 3);
        Assert.DoesNotMatch("Ann Owner|Secretville|48.858|ftyp", Encoding.Latin1.GetString(stripped));
        byte[] pixels = Tools.Run("djpeg", [], Pictures.Bytes("everyday/progressive.jpg"));
        Assert.All([stripped, located], jpeg => Assert.Equal(pixels, Tools.Run("djpeg", [], jpeg)));
        Assert.Throws<InvalidDataException>(() => JpegStripper.WithoutMetadata("no picture"u8.ToArray()));
    }

    [ToolFact("exiftool")]
    public void WhatCannotBeReadMayHoldALocation()
    {
        byte[] located = Tools.Tagged(Second, "-GPSAreaInformation=Secretville");
        byte[] segment = JpegSegment.Build(0xE6, "GoPro\0Secretville"u8);
        byte[][] sources =
        [
            [.. Bare, .. located], [.. Bare, .. Second, .. Video("Secretville")], [.. Bare[..2], .. segment, .. Bare[2..]],
            WithMakerNote("Secretville"u8), RichFiles.Jpeg(Plain, new ImageMetadata { Xmp = "<a>Secretville"u8.ToArray() }),
            Tools.Tagged(Pictures.Encode(Plain, ".png"), "-PNG:Comment=48° 51' 29\" N Secretville"),
        ];
        Assert.All(sources, source =>
        {
            string extension = source[0] == 0xFF ? ".jpg" : ".png";
            Assert.True(Holds(Pictures.Encode(Pictures.Decode(source), extension), "Secretville"u8));
            Assert.False(Holds(Pictures.Encode(Pictures.Decode(source), extension, new() { RemoveLocation = true }), "Secretville"u8));
        });
    }

    [Fact]
    public void AGainMapWithoutALocationStays() =>
        Assert.True(Holds(Pictures.Encode(Pictures.Decode([.. Bare, .. Second]), ".jpg", new() { RemoveLocation = true }), Second));

    [Theory]
    [InlineData("crop")]
    [InlineData("grey")]
    [InlineData("strip")]
    public void NoOtherPictureShowsWhatWasRemoved(string change)
    {
        byte[] scan = Second[^200..^2], text = Encoding.ASCII.GetBytes(Convert.ToBase64String(Second));
        byte[] iptc = [0x1C, 2, IptcRecords.Preview, (byte)(Second.Length >> 8), (byte)Second.Length, .. Second];
        byte[][] sources =
        [
            [.. Bare, .. Second], [.. Bare, .. Video(Encoding.Latin1.GetString(scan))], WithMakerNote(Second),
            [.. Bare[..2], .. JpegSegment.Build(0xE4, Second), .. Bare[2..]], RichFiles.Jpeg(Plain, new ImageMetadata { Iptc = iptc }),
            RichFiles.WithXmp(Plain, $"<GCamera:RelitInputImageData>{Encoding.ASCII.GetString(text)}</GCamera:RelitInputImageData>"),
        ];
        Assert.All(sources, source =>
        {
            RasterImage image = Pictures.Decode(source);
            RasterImage changed = change switch
            {
                "crop" => image.Crop(0, 0, 32, 32),
                "grey" => SampleConverter.Convert(image, image.Layout with { Channels = 1 }, [], default),
                _ => image,
            };
            byte[] kept = Pictures.Encode(image, ".jpg");
            byte[] result = Pictures.Encode(changed, ".jpg", new() { StripMetadata = change == "strip" });
            Assert.True(Holds(kept, scan) || Holds(kept, text));
            Assert.False(Holds(result, scan) || Holds(result, text));
        });
    }

    private static void AssertOnlyLocationIsGone(byte[] source, byte[] result, int copyrights)
    {
        const string Located = @"Secretville|48\.858|GPS";
        string tags = AllTags(result);
        Assert.Matches(Located, AllTags(source));
        Assert.DoesNotMatch(Located, tags + Encoding.Latin1.GetString(result));
        Assert.Equal(copyrights, tags.AsSpan().Count("Ann Owner"));
        Assert.Contains("A tower", tags, StringComparison.Ordinal);

        static string AllTags(byte[] file) => Encoding.UTF8.GetString(Tools.Run("exiftool", ["-a", "-u", "-n", "-m", "-"], file));
    }

    private static byte[] Video(string content) =>
        [.. IsoBox.Build("ftyp", "mp42\0\0\0\0isom"u8), .. IsoBox.Build("mdat", Encoding.Latin1.GetBytes(content))];

    private static byte[] WithMakerNote(ReadOnlySpan<byte> content)
    {
        var details = new TagTree { [TiffField.MakerNote] = Tag.OfBytes(TagType.Undefined, (byte[])[.. "Maker\0"u8, .. content]) };
        var exif = new ExifBlock(new TagTree { Children = { [TiffField.ExifDirectory] = details } });
        return RichFiles.Jpeg(Plain, new ImageMetadata { Exif = exif.ToBytes() });
    }

    private static bool Holds(byte[] file, ReadOnlySpan<byte> part) => file.AsSpan().IndexOf(part) >= 0;
}
