//! Boxes and hypervolumes.

use crate::Shell;

#[test]
fn volumes_are_those_of_the_numbers_as_written() {
    let shell = Shell::new();
    for (points, flags, volume) in [
        ("1 2\\n2 1\\n2 1\\n9 0", "--reference '3 3'", "3"),
        ("", "--reference 3,3", "0"),
        ("1.0 2e0\\ninf 0.5", "--reference 100000000000000000002,3", "100000000000000000001"),
        ("1000000000.001 0.5", "--reference 1000000000.002,1", "0.0005"),
        ("run,cost,gain\\na,1,2\\nb,2,5", "--columns gain,cost --maximize=gain --reference 0,3", "7"),
        ("run,cost,gain\\na,1,2\\nb,2,5", "--columns 3,2 --maximize=3 --reference 0,3", "7"),
        ("#\\n1 2\\n2 1\\n#\\n0.5 1\\n#", "--reference 3,3 --fronts", "3\n5.0"),
    ] {
        assert_eq!(shell.out(&format!("printf '{points}' | monideal hypervolume {flags}")).trim(), volume, "{points}");
    }
    for (points, flags, words) in [
        ("1 2", "", "needs a reference"),
        ("1 2", "--reference 3,inf", "finite reference"),
        ("1 2", "--reference 3,3,3", "has 3 values"),
        ("1 nan", "--reference 3,3", "NaN"),
        ("1 -inf", "--reference 3,3", "infinite"),
    ] {
        shell.assert_fails(&format!("printf '{points}' | monideal hypervolume {flags}"), 2, words);
    }
}

#[test]
fn boxes_keep_the_text_of_their_values() {
    let boxes = |flags: &str| Shell::new().out(&format!("printf '1.50,2\\n' | monideal boxes --sort {flags}"));
    assert_eq!(boxes(""), "-inf,-inf,inf,2\n-inf,2,1.50,inf\n");
    assert_eq!(boxes("--dominated --maximize=2 --reference 3,0"), "1.50,0,3,2\n");
}

#[test]
fn a_volume_may_be_too_small_or_too_large_for_a_float() {
    let shell = Shell::new();
    assert_eq!(shell.out("echo '1e-400 1e-400' | monideal hypervolume --reference 2e-400,3e-400"), "2e-800\n");
    assert_eq!(shell.out("echo '0.5 0' | monideal hypervolume --reference 2,1e-320"), "1.5e-320\n");
    assert_eq!(shell.out("echo '0 0 0.5' | monideal hypervolume --reference 1e200,1e200,1"), "5e399\n");
    assert_eq!(
        shell.out("printf '7,7,1,2\\n8,8,2,1' | monideal hypervolume --columns 3-4 --maximize=4 --reference 3,0"),
        "4\n"
    );
}
