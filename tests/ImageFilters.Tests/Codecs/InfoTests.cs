using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using ImageFilters.Codecs;

namespace ImageFilters.Tests.Codecs;

/// <summary>The facts of a file's headers.</summary>
public class InfoTests
{
    private static readonly RasterImage Photo = Pictures.Load("everyday/plain.png");

    [ToolFact("exiftool")]
    public void TheTestPicturesAgreeWithExifTool() => AssertAgree([.. SeedFiles.All.Where(seed => seed.Key != "dnl-height0.jpg").Select(seed => seed.Value)]);

    [CorpusFact("exiftool")]
    public void ThePublicTestFilesAgreeWithExifTool() =>
        AssertAgree([.. Directory.GetFiles(Path.Combine(Pictures.Corpus, "formats"), "*", SearchOption.AllDirectories)
            .Where(path => Path.GetExtension(path) is not (".txt" or ".pdf") && !path.Contains("subifd", StringComparison.Ordinal)).Select(File.ReadAllBytes)]);

    [Theory]
    [MemberData(nameof(SeedFiles.Names), MemberType = typeof(SeedFiles))]
    public void APictureHasTheFactsOfItsHeaders(string name) =>
        Assert.Equal(JsonSerializer.Serialize(Pictures.InfoOf(SeedFiles.All[name])), JsonSerializer.Serialize(Pictures.Read(SeedFiles.All[name], frame: 1).Pages[0].Info));

    [ToolTheory("exiftool")]
    [InlineData("EXIF", "th-TH")]
    [InlineData("XMP", "ar-SA")]
    public void CameraFactsAreTheSameInEveryCulture(string group, string culture)
    {
        string[] tags = ["Make=NIKON CORPORATION", "Model=NIKON D750", "ISO=3200", "DateTimeOriginal=2019:12:31 23:59:58" + (group == "XMP" ? "-08:00" : "")];
        string[] place = group == "XMP" ? ["GPSLatitude=-33.8568", "GPSLongitude=-70.5"] : ["GPSLatitude=33.8568", "GPSLatitudeRef=S", "GPSLongitude=70.5", "GPSLongitudeRef=W"];
        byte[] file = Tools.Tagged(Pictures.Encode(Photo, ".jpg"), [.. tags.Concat(place).Select(tag => $"-{group}:{tag}")]);
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        ImageInfo info = Pictures.InfoOf(file);
        Assert.Equal(("NIKON D750", 3200, new DateTime(2019, 12, 31, 23, 59, 58)), (info.Camera, info.Iso, info.DateTaken));
        Assert.Equal((-33.8568, -70.5), (Math.Round(info.Latitude.Value, 6), info.Longitude));
    }

    [ToolTheory("exiftool")]
    [InlineData("date-in-iptc.jpg", "DateTimeCreated")]
    [InlineData("date-in-xmp.jpg", "CreateDate")]
    public void ADateOutsideExifCounts(string name, string tag)
    {
        byte[] file = Pictures.Bytes($"reported/others/{name}");
        Assert.Equal((string)Tools.ExifTool(file)[0][tag], TimeOf(Pictures.InfoOf(file)));
    }

    /// <summary>ExifTool writes a year of its own to each kind of tag, and then takes them away from the first on.</summary>
    [ToolFact("exiftool")]
    public void TheDateTagsCountInTheOrderThatTheHelpGives()
    {
        string[][] kinds =
        [
            ["EXIF:DateTimeOriginal={0} {1}", "OffsetTimeOriginal={2}"],
            ["XMP-exif:DateTimeOriginal={0} {1}{2}"], ["XMP-photoshop:DateCreated={0} {1}{2}"],
            ["IPTC:DateCreated={0}", "IPTC:TimeCreated={1}{2}"], ["EXIF:CreateDate={0} {1}", "OffsetTimeDigitized={2}"],
            ["XMP-exif:DateTimeDigitized={0} {1}{2}"], ["XMP-xmp:CreateDate={0} {1}{2}"],
            ["IPTC:DigitalCreationDate={0}", "IPTC:DigitalCreationTime={1}{2}"], ["PNG:CreationTime={0} {1}{2}"],
        ];
        byte[] file = Tools.Tagged(Pictures.Encode(Photo, ".png"), "-ModifyDate=2024:01:01 00:00:00", "-OffsetTime=+01:00");
        Assert.Null(TimeOf(Pictures.InfoOf(file)));
        foreach ((int index, string[] tags) in kinds.Index().Reverse())
        {
            object[] parts = [$"{2000 + index}:06:21", "14:30:05", $"-0{index + 1}:30"];
            file = Tools.Tagged(file, [.. tags.Select(tag => "-" + string.Format(CultureInfo.InvariantCulture, tag, parts))]);
            Assert.Equal($"{parts[0]} {parts[1]}{parts[2]}", TimeOf(Pictures.InfoOf(file)));
        }
    }

    [ToolFact("exiftool")]
    public void DateZoneAndLensAreTheSameInEveryFormat()
    {
        byte[] plain = Pictures.Encode(Photo, ".jpg");
        byte[][] sources =
        [
            Tools.Tagged(plain, "-EXIF:DateTimeOriginal=2021:12:31 23:30:05", "-OffsetTimeOriginal=+05:45", "-EXIF:LensModel=RF24-70mm F2.8 L"),
            Tools.Tagged(plain, "-XMP:CreateDate=2021:12:31 23:30:05.25+05:45", "-XMP-aux:Lens=RF24-70mm F2.8 L", "-EXIF:LensModel=----"),
        ];
        string[] extensions = [".jpg", ".png", ".tif", ".webp", ".avif", ".jxl"];
        byte[][] files = [.. sources.SelectMany(source => extensions.Select(extension => Pictures.Encode(Pictures.Decode(source), extension)))];
        Assert.All(files.Zip(Tools.ExifTool(files)), pair =>
        {
            string time = ((string)(pair.Second["SubSecDateTimeOriginal"] ?? pair.Second["CreateDate"])).Replace(".25", "", StringComparison.Ordinal);
            ImageInfo info = Pictures.InfoOf(pair.First);
            Assert.Equal((time, (pair.Second["Lens"] ?? pair.Second["LensModel"]).ToString()), (TimeOf(info), info.Lens));
        });
    }

    [ToolTheory("exiftool")]
    [InlineData("18 55 3.5 5.6")]
    [InlineData("50 50 1.8 1.8")]
    public void ALensWithoutANameIsGivenByItsRange(string range)
    {
        byte[] file = Tools.Tagged(Pictures.Encode(Photo, ".jpg"), $"-EXIF:LensInfo={range}");
        Assert.Equal(System.Text.Encoding.UTF8.GetString(Tools.Run("exiftool", ["-s3", "-LensInfo", "-"], file)).Trim(), Pictures.InfoOf(file).Lens);
    }

    [ToolTheory("exiftool")]
    [InlineData("Canon", "LensModel")]
    [InlineData("NIKON CORPORATION", "Lens")]
    public void ALensIsFoundInAMakerNote(string make, string tag)
    {
        // Canon's name is short enough to stand in its entry, so the note needs no offsets.
        byte[] range = [.. ((int[])[180, 10, 550, 10, 35, 10, 56, 10]).SelectMany(BitConverter.GetBytes)];
        byte[] nikon = new ExifBlock(new TagTree { [(TiffField)0x84] = Tag.OfBytes(TagType.Rational, range) }).ToBytes();
        byte[] note = make == "Canon" ? [1, 0, 0x95, 0, 2, 0, 4, 0, 0, 0, .. "EF5\0"u8, 0, 0, 0, 0] : [.. "Nikon\0"u8, 2, 0x10, 0, 0, .. nikon];
        var tags = new TagTree { [TiffField.Make] = Tag.OfBytes(TagType.Ascii, System.Text.Encoding.ASCII.GetBytes(make + "\0")) };
        tags.Children[TiffField.ExifDirectory] = new TagTree { [TiffField.MakerNote] = Tag.OfBytes(TagType.Undefined, note) };
        byte[] file = RichFiles.Jpeg(Photo, new ImageMetadata { Exif = new ExifBlock(tags).ToBytes() });
        Assert.Equal(System.Text.Encoding.UTF8.GetString(Tools.Run("exiftool", ["-s3", $"-{tag}", "-"], file)).Trim(), Pictures.InfoOf(file).Lens);
    }

    [Theory]
    [InlineData("Sun, 21 Jun 1987 14:30:00 +0100", "1987:06:21 14:30:00+01:00")]
    [InlineData("21 Jun 1987 14:30 GMT", "1987:06:21 14:30:00+00:00")]
    [InlineData("1987-06-21T14:30:00.123Z", "1987:06:21 14:30:00+00:00")]
    [InlineData("1987-06-21T14:30+25:00", "1987:06:21 14:30:00")]
    [InlineData("1987-06-21", "1987:06:21 00:00:00")]
    [InlineData("1987", null)]
    public void ADateIsReadInEachOfItsForms(string text, string? expected) =>
        Assert.Equal(expected, TimeOf(new SourceFacts(new ImageMetadata { CreationTime = text }).ToInfo(1, 1, 1)));

    [Theory]
    [InlineData("0000:00:00 00:00:00")]
    [InlineData("    :  :     :  :  ")]
    [InlineData("2019:02:30 10:00:00")]
    public void ANonsensicalTagIsNull(string date)
    {
        var tags = new TagTree { [TiffField.Make] = Tag.OfBytes(TagType.Ascii, "   \0"u8.ToArray()) };
        tags.Children[TiffField.ExifDirectory] = new TagTree
        {
            [TiffField.DateTimeOriginal] = Tag.OfBytes(TagType.Ascii, System.Text.Encoding.ASCII.GetBytes(date)),
            [TiffField.Iso] = Tag.OfShorts(0),
        };
        tags.Children[TiffField.GpsDirectory] = new TagTree { [(TiffField)2] = Tag.OfBytes(TagType.Rational, new byte[24]), [(TiffField)4] = Tag.OfFraction(400) };
        ImageInfo info = Pictures.InfoOf(RichFiles.Jpeg(Photo, new ImageMetadata { Exif = new ExifBlock(tags).ToBytes() }));
        Assert.All(new object[] { info.DateTaken, info.Camera, info.Iso, info.Latitude, info.Longitude, info.Dpi, info.ColorProfile }, Assert.Null);
    }

    [Theory]
    [InlineData(".jpg")]
    [InlineData(".tif")]
    [InlineData(".webp")]
    [InlineData(".bmp")]
    public void OnlyTheHeadersAreRead(string extension)
    {
        byte[] noise = new byte[700 * 700 * 3];
        new Random(1).NextBytes(noise);
        using var file = new CountingStream(Pictures.Encode(RasterImage.FromSamples(700, 700, 3, noise), extension));
        Assert.Equal(700, ImageReader.ReadInfo(file, new ImageOrigin("test")).Height);
        Assert.InRange(file.BytesRead, 1, file.Length / 4);
    }

    [Fact]
    public void APictureOverTheLimitHasFactsToo() => Assert.True(Pictures.InfoOf(Pictures.Bytes("everyday/too-large.png")) is { Width: > 10_000, Format: "PNG" });

    [Fact]
    public void AStreamIsReadFromItsPositionAndNeedNotSeek()
    {
        byte[] file = Pictures.Bytes("everyday/plain.png");
        using var shifted = new MemoryStream([1, 2, 3, .. file]) { Position = 3 };
        using var oneWay = new System.IO.Compression.ZLibStream(new MemoryStream(Zlib.Compress(file)), System.IO.Compression.CompressionMode.Decompress);
        Assert.All<Stream>([shifted, oneWay], stream => Compare.Same(Photo, ImageReader.Read(stream, new ImageOrigin("test")).Pages[0]));
    }

    internal static void AssertAgree(byte[][] files) => Assert.All(files.Zip(Tools.ExifTool(files)), pair =>
    {
        (ImageInfo info, JsonNode tags) = (Pictures.InfoOf(pair.First), pair.Second);
        string Text(string name) => tags[name]?.ToString();
        string size = Text("Orientation") is "5" or "6" or "7" or "8" ? $"{info.Height} {info.Width}" : $"{info.Width} {info.Height}";
        Assert.Equal(Text("ImageSize"), size);
        Assert.Equal(Text("ProfileDescription"), info.ColorProfile);
        Assert.Equal(Text("DateTimeOriginal") is [_, _, _, _, ':', ..] date ? date : null, info.DateTaken?.ToString("yyyy:MM:dd HH:mm:ss", CultureInfo.InvariantCulture));

        // ExifTool rounds each fraction to ten digits.
        Assert.Equal((double?)tags["GPSLatitude"] ?? double.NaN, info.Latitude ?? double.NaN, 1e-7);
        Assert.Equal((double?)tags["GPSLongitude"] ?? double.NaN, info.Longitude ?? double.NaN, 1e-7);
        Assert.Equal(Text("ISO")?.Split(' ')[0] ?? "", $"{info.Iso}");
        Assert.EndsWith(Text("Model") ?? Text("Make") ?? "", info.Camera ?? "", StringComparison.Ordinal);
        if (info.Format is "JPEG" or "PNG" or "TIFF")
        {
            Assert.Equal((Text("BitDepth") ?? Text("BitsPerSample") ?? "1").Split(' ')[0], $"{info.BitDepth}");
        }

        if (info.Format is "JPEG" or "TIFF" && Text("ResolutionUnit") == "2" && tags["JFIFVersion"] is null)
        {
            Assert.Equal((double)tags["XResolution"], info.Dpi ?? 0, 0.001);
        }
    });

    /// <summary>As ExifTool prints it.</summary>
    private static string TimeOf(ImageInfo info) => info.TimeZoneOffset is { } offset
        ? new DateTimeOffset(info.DateTaken.Value, offset).ToString("yyyy:MM:dd HH:mm:sszzz", CultureInfo.InvariantCulture)
        : info.DateTaken?.ToString("yyyy:MM:dd HH:mm:ss", CultureInfo.InvariantCulture);

    private sealed class CountingStream(byte[] data) : MemoryStream(data)
    {
        public long BytesRead { get; private set; }

        public override int Read(byte[] buffer, int offset, int count)
        {
            int read = base.Read(buffer, offset, count);
            BytesRead += read;
            return read;
        }
    }
}
