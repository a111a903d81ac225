namespace ImageFilters;

/// <summary>
/// A blurred part of a picture with its spectrum, and that of the kernel that is being tried on it. It serves one thread.
/// </summary>
internal sealed class Observation
{
    /// <summary>In pixels: the least room for the ramp that joins the picture's opposite edges.</summary>
    private const int LeastGap = 8;

    /// <summary>The penalty on gradients when the gap is first filled.</summary>
    private const float FirstSmoothing = 0.5f;

    /// <param name="scratch">Holds its planes.</param>
    /// <param name="picture">A little of its border may be left out, to fit a transform's size.</param>
    /// <param name="reach">That of the kernels, roughly.</param>
    public Observation(Scratch scratch, Luminance picture, int reach)
    {
        (Scratch, Fourier) = (scratch, new(scratch, picture.Width, picture.Height));
        int gap = Math.Clamp(reach, LeastGap, Math.Min(Fourier.Width, Fourier.Height) / 4);
        (int width, int height) = (Math.Min(picture.Width, Fourier.Width - gap), Math.Min(picture.Height, Fourier.Height - gap));
        (int left, int top) = ((Fourier.Width - width) / 2, (Fourier.Height - height) / 2);
        (Frame, NoiseVariance) = (new(left, top, left + width, top + height), (float)(picture.Noise * picture.Noise));
        (Blurred, Spare) = (Fourier.NewPlane(), Fourier.NewPlane());
        for (int y = 0; y < height; y++)
        {
            Span<float> row = picture.Light.RowSpan(y + (picture.Height - height) / 2);
            row.Slice((picture.Width - width) / 2, width).CopyTo(Blurred.RowSpan(top + y)[left..]);
        }

        (int right, int down) = (left - (picture.Width - width) / 2, top - (picture.Height - height) / 2);
        Clipped = [.. picture.Clipped.Select(cell => new Area(cell.Left + right, cell.Top + down, cell.Right + right, cell.Bottom + down))];
        Blurred.RampOutside(Frame);
        (Observed, Transfer, Matched) = (Fourier.NewSpectrum(), Fourier.NewSpectrum(), Fourier.NewSpectrum());
        (GradientPower, TransferPower) = (Fourier.NewGradientPower(), Fourier.NewResponse());
        Fourier.Forward(Blurred, Observed);
    }

    public SceneDirections Directions => field ??= new(Fourier, GradientPower);

    public Scratch Scratch { get; }

    public Fourier Fourier { get; }

    /// <summary>Where the picture lies in the planes.</summary>
    public Area Frame { get; }

    /// <summary>Where its highlights are clipped, in the planes.</summary>
    public Area[] Clipped { get; }

    public double ClippedShare => Clipped.Sum(cell => (double)cell.Width * cell.Height) / (Frame.Width * Frame.Height);

    /// <summary>The farthest that a kernel may reach and still be told from the scene.</summary>
    public int MostReach => Math.Min(Frame.Width, Frame.Height) / 6;

    public float NoiseVariance { get; }

    public Plane Blurred { get; }

    /// <summary>For anyone's use between two calls.</summary>
    public Plane Spare { get; }

    public Plane GradientPower { get; }

    /// <summary>|K|², where K is the kernel's transfer function.</summary>
    public Plane TransferPower { get; }

    /// <summary>conj(K) Y, where Y is the picture's spectrum.</summary>
    public Spectrum Matched { get; }

    public Spectrum Observed { get; }

    private Spectrum Transfer { get; }

    /// <param name="kernel">The kernel to try.</param>
    /// <param name="fillings">So many times, the gap is filled with the blur of a restored picture, which ripples less than a ramp.</param>
    [MethodImpl(HotLoop)]
    public void Try(BlurKernel kernel, int fillings = 0)
    {
        (Spectrum transfer, Spectrum observed, Spectrum matched, Plane power) = (Transfer, Observed, Matched, TransferPower);
        kernel.Transform(Fourier, Spare, transfer);
        if (fillings > 0)
        {
            Blurred.RampOutside(Frame);
            Fourier.Forward(Blurred, observed);
        }

        for (float smoothing = FirstSmoothing; fillings-- > 0; smoothing /= 3)
        {
            for (nint at = 0; at < power.Length; at += Plane.Step)
            {
                observed[at] *= transfer[at].Power / (transfer[at].Power + GradientPower[at] * smoothing);
            }

            Fourier.Inverse(observed, Spare);
            Blurred.CopyOutside(Frame, Spare);
            Fourier.Forward(Blurred, observed);
        }

        for (nint at = 0; at < power.Length; at += Plane.Step)
        {
            matched[at] = transfer[at].Conjugate * observed[at];
            power[at] = transfer[at].Power;
        }
    }
}
