using System.Runtime.InteropServices;

namespace ImageFilters;

/// <summary>Deconvolves a picture part by part, and joins the parts with a short fade.</summary>
internal sealed record Deblurrer(LightSource Source, BlurField Field)
{
    /// <summary>In pixels. A part fades in over so many before its left and its upper edge.</summary>
    private const int Fade = 16;

    /// <summary>A part needs some 60 MB while it is worked on.</summary>
    private const int MostWorkers = 6;

    public RepairEffort Effort { get; init; }

    /// <summary>The share that is made of the last correction of noise.</summary>
    public double Cleaning { get; init; } = 1;

    /// <summary>Is told the share that is done, on the caller's thread.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>Moves a picture's colours by a share of the way to the deconvolved ones.</summary>
    /// <param name="samples">In the source's layout.</param>
    /// <param name="share">From 0 to 1.</param>
    /// <param name="parallel">For the parts, or for the restorer if there is only one.</param>
    public void Apply(byte[] samples, double share, ParallelOptions parallel)
    {
        int threads = parallel.MaxDegreeOfParallelism > 0 ? parallel.MaxDegreeOfParallelism : Environment.ProcessorCount;
        (int count, int done, int told, int caller) = (Field.Parts.Length, 0, 0, Environment.CurrentManagedThreadId);
        ParallelOptions outer = Limited(Math.Min(threads, MostWorkers));
        ParallelOptions inner = Limited(Math.Max(1, threads / Math.Min(count, MostWorkers)));
        var results = new (Area Area, RasterImage Colours)[count];
        TileDriver.ForEach(count, outer, (index, scratch) =>
        {
            BlurKernel kernel = Field.Kernels[index];
            Area area = Field.Parts[index].Grown(BlurField.OverlapFor(kernel.Reach)).Within(Source.Whole);
            results[index] = (area, new Deconvolver(scratch, Source, area, kernel).Run(Effort, Cleaning, inner));
            Interlocked.Increment(ref done);
            TellProgress();
        });
        TellProgress();

        byte[] joined = share < 1 ? (byte[])samples.Clone() : samples;
        for (int index = 0; index < count; index++)
        {
            Join(Field.Parts[index], results[index].Area, results[index].Colours, joined);
        }

        for (int at = 0; share < 1 && at < samples.Length / Source.Image.Layout.SampleBytes; at++)
        {
            Move(samples, at, Source.Image.BitDepth == 8 ? joined[at] : MemoryMarshal.Cast<byte, ushort>(joined)[at], (float)share);
        }

        void TellProgress()
        {
            if (Environment.CurrentManagedThreadId == caller && told < done)
            {
                told = done;
                Progress?.Invoke((double)told / count);
            }
        }

        ParallelOptions Limited(int most) => new() { MaxDegreeOfParallelism = most, CancellationToken = parallel.CancellationToken };
    }

    [MethodImpl(HotLoop)]
    private void Join(Area part, Area area, RasterImage colours, byte[] samples)
    {
        (int width, int channels, int count) = (Source.Image.Width, Source.Image.Channels, colours.Channels);
        for (int y = Math.Max(0, part.Top - Fade); y < part.Bottom; y++)
        {
            for (int x = Math.Max(0, part.Left - Fade); x < part.Right; x++)
            {
                float weight = Math.Min(Fade, x - part.Left + Fade) * Math.Min(Fade, y - part.Top + Fade) / (float)(Fade * Fade);
                int from = ((y - area.Top) * area.Width + x - area.Left) * count, to = (y * width + x) * channels;
                for (int colour = 0; colour < count; colour++)
                {
                    Move(samples, to + colour, colours.SampleAt(from + colour), weight);
                }
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Move(byte[] samples, int at, int towards, float share)
    {
        if (Source.Image.BitDepth == 8)
        {
            samples[at] = share == 1 ? (byte)towards : (byte)(float.Lerp(samples[at], towards, share) + 0.5f);
        }
        else
        {
            ref ushort sample = ref MemoryMarshal.Cast<byte, ushort>(samples.AsSpan())[at];
            sample = (ushort)(float.Lerp(sample, towards, share) + 0.5f);
        }
    }
}
