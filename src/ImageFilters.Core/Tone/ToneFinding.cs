using System.Numerics;

namespace ImageFilters;

/// <summary>What is most likely wrong with a picture's tones, and how likely that is, from 0 to 1.</summary>
internal abstract record ToneFinding(double Certainty)
{
    public abstract string Name { get; }

    /// <summary>The points between which all channels lie, on 0..1.</summary>
    public abstract (double Black, double White) Points { get; }

    /// <summary>False where there is nothing to bring out.</summary>
    public abstract bool HasContrast(ToneFeatures features);

    /// <summary>False for a picture unlike any that has this fault, of which the model's word is worth nothing.</summary>
    public virtual bool IsPlausible(ToneFeatures features) => true;

    /// <summary>True for a picture in one colour, which the correction would take for a fault.</summary>
    public abstract bool MustKeepColour(ToneFeatures features);

    public abstract ToneCorrection Correction();

    /// <summary>One curve for all channels.</summary>
    public abstract ToneCorrection CorrectionKeepingColour(ToneSample sample);
}

/// <summary>Too little exposure.</summary>
internal sealed record DarkFinding(double Certainty, Toe[] Toes, ToneCurve Exposure) : ToneFinding(Certainty)
{
    /// <summary>The colour of the last few levels is mostly noise and rounding, and would come up green.</summary>
    private const double ColourFloor = 8 / 255.0;

    public override string Name => "Dark";

    public override (double Black, double White) Points => (Toes.Min(toe => toe.Black), Exposure.White);

    /// <summary>With less contrast there is only noise to bring out.</summary>
    public override bool HasContrast(ToneFeatures features) => features.Contrast >= 6 / 255.0;

    /// <summary>The toes differ too little to change a sepia, but they would tint a grey.</summary>
    public override bool MustKeepColour(ToneFeatures features) => features.ColourSpread < 0.001;

    public override ToneCorrection Correction() =>
        new([.. Toes.Select(toe => (Func<double, double>)toe.At)], Exposure.At) { ColourFloor = ColourFloor };

    public override ToneCorrection CorrectionKeepingColour(ToneSample sample)
    {
        var toe = new Toe(Points.Black, Toes.Average(one => one.Lift));
        return new ToneCorrection(null, level => Exposure.At(toe.At(level)));
    }
}

/// <summary>Too little contrast, faded dyes or a cast.</summary>
internal sealed record FadedFinding(double Certainty, ToneCurve[] Channels) : ToneFinding(Certainty)
{
    public override string Name => "Faded";

    public override (double Black, double White) Points => (Channels.Min(curve => curve.Black), Channels.Max(curve => curve.White));

    /// <summary>With less contrast it is a blank page or a clear sky.</summary>
    public override bool HasContrast(ToneFeatures features) => features.Contrast >= 0.1;

    /// <summary>Fading makes colours pale: 99 in 100 of the training's are paler than this.</summary>
    public override bool IsPlausible(ToneFeatures features) => features.Saturation < 0.75;

    public override bool MustKeepColour(ToneFeatures features) => features.ColourSpread < 0.015;

    public override ToneCorrection Correction() => new([.. Channels.Select(curve => (Func<double, double>)curve.At)], null);

    /// <summary>It is bent so that the picture comes out about as light as with its colours corrected.</summary>
    public override ToneCorrection CorrectionKeepingColour(ToneSample sample)
    {
        // Where the channels together fill the range, all that is wrong is the colour.
        if (Points.White - Points.Black > 0.9)
        {
            return new ToneCorrection(null, null);
        }

        var straight = new ToneCurve(Points.Black, Points.White, 0);
        double bend = LogOdds(Correction()) - LogOdds(new ToneCorrection(null, straight.At));
        return new ToneCorrection(null, (straight with { Bend = bend }).At);

        double LogOdds(ToneCorrection correction)
        {
            double light = Math.Clamp(Vector3.Dot(new ToneTables(correction, 8).MeanOf(sample), ToneSample.Luma), 0.01, 0.99);
            return Math.Log(light / (1 - light));
        }
    }
}
