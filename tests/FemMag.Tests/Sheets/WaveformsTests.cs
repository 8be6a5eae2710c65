using System.Numerics;
using FemMag.Foundation;
using FemMag.Sheets;
using MathNet.Numerics;

namespace FemMag.Tests.Sheets;

// Every comparison is with a closed form, so round-off sets the tolerances.
public sealed class WaveformsTests
{
    private static void Same(Complex expected, Complex actual) =>
        Assert.True((expected - actual).Magnitude < 1e-9, $"expected {expected}, got {actual}");

    [Theory]
    [InlineData(0.5, 2)]
    [InlineData(0.5, 3)]
    [InlineData(0.2, 2)]
    [InlineData(0.8, 2)]
    [InlineData(1 / 3.0, 3)]
    public void A_square_wave_has_the_series_of_its_pulses(double duty, int levels)
    {
        Complex[] spectrum = Waveforms.Square(10, duty, levels, 0.7, 40);
        Assert.Equal(Complex.Zero, spectrum[0]);
        for (int n = 1; n <= 40; n++)
        {
            double height = levels == 2 ? 10 / (1 - duty) : 20 * (n % 2);
            Same(Complex.FromPolarCoordinates(2 * height * Math.Sin(n * Math.PI * duty) / (n * Math.PI), 0.7 * n), spectrum[n]);
        }
    }

    [Theory]
    [InlineData(0.8, -2.1)]
    [InlineData(1, 0)]
    public void Two_level_pwm_has_its_reference_and_Bessel_sidebands(double modulation, double phase)
    {
        Complex[] spectrum = Waveforms.Pwm(1, modulation, 25, 2, phase, 60);
        Same(Complex.FromPolarCoordinates(modulation, phase), spectrum[1]);
        Same(4 / Math.PI * SpecialFunctions.BesselJ(0, Math.PI * modulation / 2), spectrum[25]);
        Same(4 / Math.PI * SpecialFunctions.BesselJ(2, Math.PI * modulation / 2), spectrum[23].Magnitude);
        Assert.All(spectrum.Where((_, n) => n % 2 == 0), phasor => Assert.Equal(Complex.Zero, phasor));
    }

    [Fact]
    public void Three_level_pwm_ripples_at_twice_the_carrier()
    {
        Complex[] spectrum = Waveforms.Pwm(1, 0.8, 24, 3, 0.3, 60);
        Same(Complex.FromPolarCoordinates(0.8, 0.3), spectrum[1]);
        Same(0, spectrum[24]);
        Same(2 / Math.PI * SpecialFunctions.BesselJ(1, Math.PI * 0.8), spectrum[47].Magnitude);
    }

    [Fact]
    public void Uneven_samples_of_a_triangle_give_its_series()
    {
        Complex[] spectrum = Waveforms.Samples([3, 3.1, 4, 4.75, 5], [3, 2.8, 1, 2.5, 3], 9);
        Same(2, spectrum[0]);
        for (int n = 1; n <= 9; n++)
        {
            Same(n % 2 * 8 / (Math.PI * Math.PI * n * n), spectrum[n]);
        }
    }

    [Theory]
    [InlineData(0, 2)]
    [InlineData(1, 2)]
    [InlineData(0.6, 3)]
    [InlineData(0.5, 4)]
    public void An_impossible_square_wave_is_refused(double duty, int levels) =>
        Assert.Throws<InputException>(() => Waveforms.Square(1, duty, levels, 0, 5));
}
