using System.Numerics;
using System.Runtime.InteropServices;

namespace ImageFilters;

/// <summary>
/// Undoes a known blur in one part of a picture, in linear light. It alternates a solve in the Fourier domain with a restorer as the prior,
/// which is told of less noise at each step (Zhang et al. 2021). What lies outside the part, and the light of clipped pixels, is unknown,
/// and is taken from the estimate so far.
/// </summary>
internal sealed unsafe class Deconvolver
{
    /// <summary>The noise that the restorer is told of at the first and the last step, in multiples of the picture's.</summary>
    private const double FirstStrength = 6, LastStrength = 2.7;

    /// <summary>The solve's pull towards the restorer's picture is this over the square of the strength.</summary>
    private const double Pull = 0.35;

    /// <summary>The first solve has no such picture. Its penalty on gradients is this times the noise's variance in levels.</summary>
    private const double Smoothing = 0.0016;

    /// <summary>A longer kernel is less exact, and ripples more. At this reach in pixels the penalty has doubled.</summary>
    private const double DoublingReach = 14;

    private readonly LightSource source;
    private readonly Fourier fourier;
    private readonly Area frame;
    private readonly PixelLayout layout;
    private readonly Plane[] blurred, sharp, lampLight;
    private readonly double leastSmoothing;
    private readonly Plane spare;
    private readonly Spectrum transfer, work;

    public Deconvolver(Scratch scratch, LightSource source, Area area, BlurKernel kernel)
    {
        int gap = GapFor(kernel.Reach);
        (this.source, fourier) = (source, new(scratch, area.Width + 2 * gap, area.Height + 2 * gap));
        frame = new(gap, gap, gap + area.Width, gap + area.Height);
        layout = new(area.Width, area.Height, source.Image.Layout.Colours, source.Image.BitDepth);
        blurred = [.. Enumerable.Range(0, layout.Colours).Select(_ => fourier.NewPlane())];
        sharp = [.. blurred.Select(_ => fourier.NewPlane())];
        (spare, transfer, work) = (fourier.NewPlane(), fourier.NewSpectrum(), fourier.NewSpectrum());
        kernel.Transform(fourier, spare, transfer);
        for (int colour = 0; colour < blurred.Length; colour++)
        {
            ReadLight(source.Image, area, colour, blurred[colour]);
        }

        var lamps = Lamps.In(blurred, frame, kernel.Reach, source.Response);
        lampLight = lamps is null ? [] : [.. blurred.Select(_ => fourier.NewPlane())];
        for (int colour = 0; colour < blurred.Length; colour++)
        {
            lamps?.TakeOut(blurred[colour], lampLight[colour]);
            blurred[colour].RampOutside(frame);
        }

        leastSmoothing = Smoothing * source.Sigma * source.Sigma * (1 + kernel.Reach / DoublingReach);
    }

    /// <summary>The pixels on each side of the part whose light has reached it.</summary>
    public static int GapFor(int reach) => reach + 4;

    /// <summary>The part's colours, without alpha.</summary>
    /// <param name="effort">That of the last step's restorer.</param>
    /// <param name="cleaning">The share that is made of the last step's correction.</param>
    /// <param name="parallel">For the restorer.</param>
    public RasterImage Run(RepairEffort effort, double cleaning, ParallelOptions parallel)
    {
        int steps = effort == RepairEffort.Best ? 6 : 3;
        Plane gradientPower = fourier.NewGradientPower();
        for (int colour = 0; colour < sharp.Length; colour++)
        {
            Start(blurred[colour], sharp[colour], gradientPower);
        }

        RasterImage estimate = Denoised(FirstStrength, RepairEffort.Fast, 1, parallel);
        for (int step = 1; step < steps; step++)
        {
            double strength = FirstStrength * Math.Pow(LastStrength / FirstStrength, step / (steps - 1.0));
            for (int colour = 0; colour < sharp.Length; colour++)
            {
                ReadLight(estimate, new(0, 0, layout.Width, layout.Height), colour, spare);
                Adopt(spare, sharp[colour]);
                Solve(blurred[colour], sharp[colour], (float)(Pull / (strength * strength)));
            }

            bool isLast = step == steps - 1;
            for (int colour = 0; isLast && colour < lampLight.Length; colour++)
            {
                sharp[colour].Add(lampLight[colour]);
            }

            estimate = Denoised(strength, isLast ? effort : RepairEffort.Fast, isLast ? cleaning : 1, parallel);
        }

        return estimate;
    }

    /// <summary>A Wiener filter, after stronger ones have filled in what is unknown.</summary>
    [MethodImpl(HotLoop)]
    private void Start(Plane observed, Plane result, Plane gradientPower)
    {
        const int Fillings = 2;
        observed.Span.CopyTo(result.Span);
        for (int left = Fillings; left >= 0; left--)
        {
            float smoothing = (float)(leastSmoothing * Math.Pow(4, left));
            fourier.Forward(result, work);
            for (nint at = 0; at < work.Length; at += Plane.Step)
            {
                Vector<float> power = transfer[at].Power;
                Vector<float> gain = Vector<float>.One / (power + gradientPower[at] * smoothing + new Vector<float>(1e-9f));
                work[at] = left > 0 ? work[at] * (power * gain) : transfer[at].Conjugate * work[at] * gain;
            }

            fourier.Inverse(work, result);
            if (left > 0)
            {
                PutKnown(observed, result, subtract: 0);
            }
        }
    }

    /// <summary>x += conj(K) (Y - K X) / (|K|² + pull), with no residual where the blurred light is unknown.</summary>
    [MethodImpl(HotLoop)]
    private void Solve(Plane observed, Plane estimate, float pull)
    {
        fourier.Forward(estimate, work);
        work.Multiply(transfer);
        fourier.Inverse(work, spare);
        PutKnown(observed, spare, subtract: 1);
        spare.ClearOutside(frame);
        fourier.Forward(spare, work);
        for (nint at = 0; at < work.Length; at += Plane.Step)
        {
            work[at] = transfer[at].Conjugate * work[at] * (Vector<float>.One / (transfer[at].Power + new Vector<float>(pull)));
        }

        fourier.Inverse(work, spare);
        estimate.Add(spare);
    }

    /// <summary>
    /// Within the frame, replaces a predicted blur with the observed one, less a multiple of the prediction. A clipped pixel is only a
    /// floor.
    /// </summary>
    [MethodImpl(HotLoop)]
    private void PutKnown(Plane observed, Plane predicted, float subtract)
    {
        Vector<float> clipped = source.Response.Light(new(ToneResponse.ClippedLevel));
        for (int y = frame.Top; y < frame.Bottom; y++)
        {
            for (int x = frame.Left, row = y * observed.Width; x < frame.Right; x += Plane.Step)
            {
                Vector<float> own = observed[row + x], guess = predicted[row + x];
                Vector<float> known = Vector.ConditionalSelect(Vector.GreaterThan(own, clipped), Vector.MaxNative(own, guess), own);
                predicted[row + x] = Vector.ConditionalSelect(IsInFrame(x), known - guess * subtract, guess);
            }
        }
    }

    /// <summary>Takes the restorer's light within the frame. It has seen none beyond white, so that is kept.</summary>
    [MethodImpl(HotLoop)]
    private void Adopt(Plane restored, Plane estimate)
    {
        for (int y = frame.Top; y < frame.Bottom; y++)
        {
            for (int x = frame.Left, row = y * estimate.Width; x < frame.Right; x += Plane.Step)
            {
                Vector<float> own = estimate[row + x], excess = Vector.MaxNative(own - Vector<float>.One, Vector<float>.Zero);
                estimate[row + x] = Vector.ConditionalSelect(IsInFrame(x), restored[row + x] + excess, own);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private Vector<int> IsInFrame(int x) => Vector.LessThan(Vector<int>.Indices, new Vector<int>(frame.Right - x));

    private RasterImage Denoised(double strength, RepairEffort effort, double cleaning, ParallelOptions parallel)
    {
        byte[] samples = layout.Allocate();
        for (int colour = 0; colour < sharp.Length; colour++)
        {
            WriteLevels(sharp[colour], colour, samples);
        }

        (var noisy, double sigma) = (new RasterImage(layout, samples), strength * source.Sigma);
        var plan = new RepairPlan { Hints = new(Jpeg: null, sigma, sigma), Cleaning = cleaning, Noise = sigma };
        return Restorer.Restore(noisy, plan, effort, ToneCheck.For(noisy, plan), parallel);
    }

    [MethodImpl(HotLoop)]
    private void ReadLight(RasterImage image, Area area, int colour, Plane light)
    {
        (int channels, int width) = (image.Channels, area.Width);
        (float scale, ToneResponse response) = (1f / layout.MaxSample, source.Response);
        for (int y = 0; y < area.Height; y++)
        {
            float* row = light.Row(frame.Top + y) + frame.Left;
            for (int x = 0, at = ((area.Top + y) * image.Width + area.Left) * channels + colour; x < width; x++, at += channels)
            {
                row[x] = image.SampleAt(at);
            }

            for (int x = 0; x < width; x += Plane.Step)
            {
                response.Light(Vector.Load(row + x) * scale).Store(row + x);
            }
        }
    }

    [MethodImpl(HotLoop)]
    private void WriteLevels(Plane light, int colour, byte[] samples)
    {
        (int channels, int width, int white, ToneResponse response) = (layout.Channels, layout.Width, layout.MaxSample, source.Response);
        Span<ushort> words = MemoryMarshal.Cast<byte, ushort>(samples.AsSpan());
        int* levels = (int*)spare.Samples;
        for (int y = 0; y < layout.Height; y++)
        {
            for (int x = 0, row = (frame.Top + y) * light.Width + frame.Left; x < width; x += Plane.Step)
            {
                Vector<float> level = response.Level(Vector.MinNative(light[row + x], Vector<float>.One));
                Vector.ConvertToInt32Native(level * white + new Vector<float>(0.5f)).Store(levels + x);
            }

            for (int x = 0, at = y * width * channels + colour; x < width; x++, at += channels)
            {
                if (white == byte.MaxValue)
                {
                    samples[at] = (byte)levels[x];
                }
                else
                {
                    words[at] = (ushort)levels[x];
                }
            }
        }
    }
}
