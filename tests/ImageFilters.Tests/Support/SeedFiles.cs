using ImageFilters.Codecs;
using Sdcb.SimdCodecs.Abstractions;
using Sdcb.SimdCodecs.Bmp;
using Sdcb.SimdCodecs.Gif;
using Sdcb.SimdCodecs.Jpeg;
using Sdcb.SimdCodecs.Png;
using Sdcb.SimdCodecs.Webp;

namespace ImageFilters.Tests;

/// <summary>Small, whole files of every format and kind: those of the everyday folder, and kinds that it lacks.</summary>
internal static class SeedFiles
{
    private static readonly string[] Everyday =
    [
        "animated.gif", "cmyk.jpg", "deep.png", "deep.tif", "fax.tif", "grey.jpg", "lossless.webp", "narrow-interlaced.png", "pages.tif", "palette.png",
        "phone.jpg", "profile.jpg", "profile.png", "profile.tif", "profile.webp", "progressive.jpg", "tiled.tif", "two-pictures.jpg",
    ];

    private static readonly string[] Reported =
    [
        "chrm-wide.png", "cicp-pq-8bit.png", "clipping-path.tif", "dcf-adobergb.jpg", "dnl-height0.jpg", "duplicate-ids.jpg", "extra-channel.tif",
        "face-region-o6.jpg", "flir.jpg", "focal-plane.jpg", "maker-note.jpg", "mjpeg-no-dht.jpg", "ojpeg.tif", "stray-before-rst.jpg",
    ];

    public static IReadOnlyDictionary<string, byte[]> All { get; } = Make();

    public static TheoryData<string> Names => [.. All.Keys];

    private static Dictionary<string, byte[]> Make()
    {
        Dictionary<string, byte[]> files = Everyday.ToDictionary(name => name, name => Pictures.Bytes($"everyday/{name}"));
        foreach (string name in Reported)
        {
            files[name] = Pictures.Bytes($"reported/{name}");
        }

        RasterImage phone = Pictures.Load("everyday/phone.jpg").Crop(0, 0, 24, 16), photo = Pictures.Load("everyday/plain.png");
        foreach (string extension in (string[])[".png", ".tif", ".webp", ".bmp"])
        {
            files["metadata" + extension] = Pictures.Encode(phone, extension);
        }

        files["restarts.jpg"] = JpegEncoder.Encode(photo.Samples, photo.Width, photo.Height, 3, new() { RestartInterval = 4, OptimizeHuffman = true });
        files["still.gif"] = GifEncoder.Encode(phone.Samples, 24, 16, 3);
        files["packed.bmp"] = BmpEncoder.Encode(phone.Samples, 24, 16, 3, new() { Format = BmpEncodeFormat.Indexed8, Rle = true });
        files["cutout.webp"] = Pictures.Encode(Pictures.Load("everyday/cutout-on-white.png"), ".webp", new WriteRequest { Quality = 60 });

        files["maker-note.tif"] = Pictures.Encode(Pictures.Load("reported/maker-note.jpg").Crop(0, 0, 8, 8), ".tif");
        files["group4.tif"] = Pictures.Encode(Pictures.Load("reported/g4-page.tif").Crop(200, 200, 160, 90), ".tif");
        files["twelve-bits.tif"] = TiffFiles.Packed(phone, 12, sample => 16 * sample);
        files["map.tif"] = RichFiles.Map(phone);
        files["jpeg.tif"] = RichFiles.JpegTiff(phone);
        files["old-jpeg-strips.tif"] = RichFiles.OldJpegStrips(photo);
        files["regions.jpg"] = RichFiles.WithXmp(phone, RichFiles.Regions, orientation: 6);
        files["extended-xmp.jpg"] = RichFiles.WithXmp(phone, $"<dc:source>{new string('x', 66_000)}</dc:source><dc:format>kept</dc:format>");

        var png = new PngAnimationEncoder(8, 8);
        var webp = new WebpAnimationEncoder(8, 8, new() { Mode = WebpAnimationMode.Lossless });
        foreach (byte level in (byte[])[10, 120, 230])
        {
            byte[] frame = [.. Enumerable.Repeat(level, 8 * 8 * 3)];
            png.AddFrame(frame, PixelFormat.Rgb24, TimeSpan.FromSeconds(1));
            webp.AddFrame(frame, PixelFormat.Rgb24, TimeSpan.FromSeconds(1));
        }

        (files["animated.png"], files["animated.webp"]) = (png.Encode(), webp.Encode());
        return files;
    }
}
