bcr_test_module:
  module_path: test/bazel/smoke
  matrix:
    platform: [debian11, ubuntu2204]
    bazel: [7.x, 8.x, 9.x]
  tasks:
    run_tests:
      name: Run a suite that depends on the module
      platform: ${{ platform }}
      bazel: ${{ bazel }}
      test_targets:
        - //...
