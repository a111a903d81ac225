using System.Text.Json;
using System.Text.Json.Nodes;
using ImageFilters.Codecs;

namespace ImageFilters.Tests.Codecs;

/// <summary>Unusual AVIF, HEIC and JPEG XL are read as their encoders' own decoders read them, and so is what we write from them.</summary>
public class PhoneAgreementTests
{
    /// <summary>Each takes several programs to make and check, so there are a tenth as many as of JPEG.</summary>
    private static readonly int Files = (int.TryParse(Environment.GetEnvironmentVariable("IMAGEFILTERS_ODD_FILES"), out int count) ? count : 150) / 10;

    [ToolFact("avifenc", "avifdec", "exiftool")]
    public void Avif() => AssertAgree(files => files.Avif(), ".avif");

    [ToolFact("heif-enc", "heif-convert", "avifdec", "exiftool")]
    public void Heic() => AssertAgree(files => files.Heic(), ".avif");

    [ToolFact("cjxl", "djxl", "convert", "exiftool")]
    public void JpegXl() => AssertAgree(files => files.Jxl(), ".jxl");

    private static void AssertAgree(Func<OddPhoneFiles, OddPhoneFile> make, string extension)
    {
        List<string> failures = [];
        List<(string Name, byte[] Source, byte[] Written)> cases = [];
        foreach (int seed in Enumerable.Range(0, Files))
        {
            string name = $"Seed {seed}";
            Note(() =>
            {
                OddPhoneFile file = make(new OddPhoneFiles(seed));
                name += $", {file.Options}";
                cases.Add((name, file.Bytes, Write(Read(file), file, extension)));
            }, () => name);
        }

        JsonNode[] tags = Tools.ExifTool([.. cases.SelectMany(each => (byte[][])[each.Source, each.Written])]);
        foreach (((string name, byte[] source, _), JsonNode[] pair) in cases.Zip(tags.Chunk(2)))
        {
            Note(() => AssertSameTags(Pictures.InfoOf(source), pair[0], pair[1]), () => name);
        }

        Assert.True(failures.Count == 0, string.Join('\n', failures));

        void Note(Action check, Func<string> name) => failures.AddRange(Record.Exception(check) is { } error ? [$"{name()}: {error.Message}"] : []);
    }

    private static RasterImage Read(OddPhoneFile file)
    {
        DecodedFile read = Pictures.Read(file.Bytes);
        RasterImage image = Assert.Single(read.Pages);
        Assert.InRange(Errors(file.Expected, image).Max(), 0, file.Tolerance);
        Assert.Equal((file.IsGrey, !file.IsLossless), (image.Channels < 3, image.Metadata.Encoding.IsLossy));
        Assert.Equal(JsonSerializer.Serialize(Pictures.InfoOf(file.Bytes)), JsonSerializer.Serialize(image.Info));
        Assert.Equal(file.Warnings.Length, read.Warnings.Count);
        Assert.All(file.Warnings, words => Assert.Contains(read.Warnings, warning => warning.Contains(words, StringComparison.Ordinal)));
        return image;
    }

    private static byte[] Write(RasterImage image, OddPhoneFile file, string extension)
    {
        var request = new WriteRequest();
        byte[] written = Pictures.Encode(image, extension, request);
        RasterImage shown = (extension, image.Metadata.IccProfile) switch
        {
            (".avif", _) => OtherDecoders.Avifdec(written),
            (_, { } profile) when !file.IsLossless => OtherDecoders.DjxlInProfile(written, profile),
            _ => OtherDecoders.Djxl(written),
        };
        Assert.InRange(Math.Sqrt(Errors(shown, image).Average(error => error * error)), 0, file.IsLossless ? 0 : 4);
        Assert.Equal(image.Channels, Pictures.Decode(written).Channels);
        Assert.Empty(request.Dropped);
        return written;
    }

    private static void AssertSameTags(ImageInfo info, JsonNode source, JsonNode written)
    {
        // ExifTool cannot read the compressed boxes that cjxl writes for some files.
        IEnumerable<string> found = ((string[])["Make", "DateTimeOriginal", "Subject"]).Where(tag => source[tag] is not null);
        Assert.All(found, tag => Assert.Equal(source[tag].ToJsonString(), written[tag]?.ToJsonString()));
        Assert.Equal(written["Make"] is not null, info.Camera is not null);
        if (source["ProfileDescription"] is { } profile)
        {
            Assert.Equal(((string)profile, (string)profile), (info.ColorProfile, (string)written["ProfileDescription"]));
        }
    }

    /// <summary>In levels, of the pictures as they look on black, and of their alpha.</summary>
    private static IEnumerable<double> Errors(RasterImage expected, RasterImage actual)
    {
        Assert.Equal((expected.Width, expected.Height), (actual.Width, actual.Height));
        return Shown(expected).Zip(Shown(actual), (first, second) => Math.Abs(first - second));

        static IEnumerable<double> Shown(RasterImage image) => OtherDecoders.AsRgba64(image).Chunk(4)
            .SelectMany(pixel => pixel.Select((sample, channel) => sample / 257.0 * (channel < 3 ? pixel[3] / 65535.0 : 1)));
    }
}
