using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SixLabors.ImageSharp.ColorSpaces.Companding;

namespace ImageFilters.Codecs;

/// <summary>
/// Pixels in PQ or HLG (ITU-R BT.2100), and their tone mapping to sRGB. Light is counted in reference whites, of 203 cd/m2 (BT.2408).
/// </summary>
/// <param name="IsPq">Otherwise it is HLG.</param>
/// <param name="Chromaticities">As in <see cref="NamedColours"/>.</param>
internal sealed record HdrSignal(bool IsPq, double[] Chromaticities)
{
    public const int Pq = 16;

    private const float ReferenceWhite = 203;

    /// <summary>Up to here light is left as it is. The rest of sRGB's range is shared by all that is brighter.</summary>
    private const float Knee = 0.6f;

    /// <summary>
    /// The share of the pixels that may be brighter than the peak, so that a glint or a coding error does not dim the picture.
    /// </summary>
    private const double AbovePeak = 0.001;

    private const int PeakSamples = 1 << 18;

    private static readonly Vector3 SrgbLuminance = new(0.2126f, 0.7152f, 0.0722f);

    public static Loss Loss { get; } =
        new("its HDR brightness and colours, since it has been tone-mapped to an ordinary sRGB picture", IsContent: true);

    public string Name => IsPq ? "HDR (PQ)" : "HDR (HLG)";

    /// <summary>Black and white lie at 16 and 235 of 256, as in video.</summary>
    private bool IsNarrowRange { get; init; }

    /// <summary>Null unless a picture's samples are HDR. A PNG's cICP chunk overrides its profile.</summary>
    public static HdrSignal? Of(ImageMetadata metadata) => PngColours.CodesOf(metadata) is var (primaries, transfer, isFullRange)
        ? FromCodes(primaries, transfer) is { } signal ? signal with { IsNarrowRange = !isFullRange } : null
        : FromProfile(metadata.IccProfile);

    /// <summary>From the codes of ITU-T H.273; null unless they name HDR.</summary>
    public static HdrSignal? FromCodes(int primaries, int transfer) => NamedColours.IsHdr(transfer)
        ? new HdrSignal(transfer == Pq, NamedColours.ChromaticitiesOf(primaries) ?? NamedColours.SrgbPrimaries)
        : null;

    /// <summary>A profile for HDR repeats those codes in a tag.</summary>
    public static HdrSignal? FromProfile(byte[]? profile) =>
        IccProfile.Find(profile, "cicp"u8) is { Length: >= 12 } tag ? FromCodes(tag[8], tag[9]) : null;

    /// <summary>Changes the samples in place. The three colours of a pixel are dimmed alike, which keeps its hue.</summary>
    public void ToneMap(byte[] samples, PixelLayout layout, CancellationToken cancellation)
    {
        if (layout.BitDepth == 8)
        {
            ToneMap(samples.AsSpan(), layout, rootSteps: 4095, cancellation);
        }
        else
        {
            ToneMap(MemoryMarshal.Cast<byte, ushort>(samples.AsSpan()), layout, rootSteps: 1 << 17, cancellation);
        }
    }

    /// <summary>The table of levels is indexed by the root of the light, so it is as fine in the shadows as in the highlights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ToneMap<T>(Span<T> samples, PixelLayout layout, int rootSteps, CancellationToken cancellation)
        where T : unmanaged, IBinaryInteger<T>
    {
        int most = layout.MaxSample;
        float[] linear = [.. Enumerable.Range(0, most + 1).Select(level => Linear(level, most))];
        T[] levels = [.. Enumerable.Range(0, rootSteps + 1).Select(step => LevelOf(MathF.Pow((float)step / rootSteps, 2)))];
        (int channels, int green, int blue) = (layout.Channels, layout.Colours / 2, layout.Colours - 1);
        Matrix4x4 toSrgb = layout.Colours == 1 ? Matrix4x4.Identity : ProfileBuilder.ToSrgb(Chromaticities);

        int stride = (int)(layout.Pixels / PeakSamples) | 1;
        float[] brightest = new float[layout.Pixels / stride];
        for (int index = 0; index < brightest.Length; index++)
        {
            brightest[index] = Greatest(Light(samples[(index * stride * channels)..]));
        }

        Array.Sort(brightest);
        float peak = Math.Max(1, brightest[(int)((brightest.Length - 1) * (1 - AbovePeak))]);
        for (int y = 0, at = 0; y < layout.Height; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int x = 0; x < layout.Width; x++, at += channels)
            {
                Vector3 light = Light(samples[at..]);
                float greatest = Greatest(light);
                Vector3 steps = rootSteps * Vector3.SquareRoot(greatest > Knee ? light * (RollOff(greatest, peak) / greatest) : light);
                samples[at] = levels[(int)(steps.X + 0.5f)];
                samples[at + green] = levels[(int)(steps.Y + 0.5f)];
                samples[at + blue] = levels[(int)(steps.Z + 0.5f)];
            }
        }

        // HLG holds the scene's light, which a display of 1000 cd/m2 shows with a gamma of 1.2 on its luminance.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        Vector3 Light(ReadOnlySpan<T> pixel)
        {
            var stored = new Vector3(
                linear[int.CreateTruncating(pixel[0])],
                linear[int.CreateTruncating(pixel[green])],
                linear[int.CreateTruncating(pixel[blue])]);
            Vector3 light = Vector3.Max(Vector3.Transform(stored, toSrgb), Vector3.Zero);
            return IsPq ? light : light * (1000 / ReferenceWhite * MathF.Pow(Vector3.Dot(light, SrgbLuminance), 0.2f));
        }

        T LevelOf(float light) => T.CreateSaturating(MathF.Round(most * SRgbCompanding.Compress(light)));
    }

    private float Linear(int level, int most)
    {
        double signal = IsNarrowRange ? Math.Clamp((256.0 * level / (most + 1) - 16) / 219, 0, 1) : (double)level / most;
        return (float)(IsPq ? FromPq(signal) : FromHlg(signal));
    }

    private static float Greatest(Vector3 light) => Math.Max(light.X, Math.Max(light.Y, light.Z));

    /// <summary>
    /// Reinhard's curve t (1 + t / w²) / (1 + t), from the knee on. It takes the peak w to white, and is straight if that is white.
    /// </summary>
    private static float RollOff(float light, float peak)
    {
        (float t, float w) = ((light - Knee) / (1 - Knee), (peak - Knee) / (1 - Knee));
        return Math.Min(1, Knee + (1 - Knee) * t * (1 + t / (w * w)) / (1 + t));
    }

    private static double FromPq(double signal)
    {
        double power = Math.Pow(signal, 32.0 / 2523);
        return 10_000 / ReferenceWhite * Math.Pow(Math.Max(0, power - 107.0 / 128) / (2413.0 / 128 - 2392.0 / 128 * power), 8192.0 / 1305);
    }

    private static double FromHlg(double signal) =>
        signal <= 0.5 ? signal * signal / 3 : (Math.Exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12;
}
